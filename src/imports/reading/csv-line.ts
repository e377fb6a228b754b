import { stringify } from 'csv-stringify/sync';
import { guard } from './formula.js';

/** Makes Excel read a file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A line of CSV in which no spreadsheet finds a formula. */
export function csvLine(cells: readonly string[], delimiter = ','): string {
  // Some spreadsheets split at commas, semicolons and tabs alike, which could bare a formula inside a cell.
  return stringify([cells.map(guard)], {
    delimiter,
    record_delimiter: 'windows',
    quoted_match: /[,;\t\r\n]/,
  });
}
