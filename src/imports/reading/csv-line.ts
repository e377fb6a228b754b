import { stringify } from 'csv-stringify/sync';
import { guard } from './formula.js';

/** Makes Excel read a file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A line of CSV in which no spreadsheet finds a formula. */
export function csvLine(cells: readonly string[]): string {
  // Some spreadsheets split at semicolons and tabs, which could bare a formula inside a cell.
  return stringify([cells.map(guard)], { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ });
}
