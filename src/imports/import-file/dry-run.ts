import { InvalidInput, type LaneRefusal } from '../../event-sourcing/index.js';
import type { Row } from '../reading/row-reader.js';
import type { Table } from '../reading/table.js';
import { isSkipped, type Steps } from '../rows/steps.js';
import type { PreviewRow } from './report.js';

const ROWS_PREVIEWED = 10;
const ACCENTED_ROWS = 3;

/** What every report of a dry run says. */
export const DRY_RUN_NOTE =
  'This was a dry run: nothing was stored, and the rules were not tried, so more rows may be refused.';

/** The rows that have bad fields, numbered as a lane would number them. */
export async function* badFields(table: Table, steps: Steps): AsyncGenerator<LaneRefusal> {
  let sequence = 0;
  for await (const row of table.rows()) {
    if (isSkipped(row)) continue;
    sequence += 1;
    const fault = steps.faultOf(row);
    if (fault) yield { sequence, line: row.line, code: fault.code, message: fault.message };
  }
}

/** The first rows as they were read and, outside Unicode, some by which to judge the encoding. */
export async function previewOf(table: Table, steps: Steps): Promise<PreviewRow[]> {
  const preview: PreviewRow[] = [];
  let accentedWanted = table.encoding.startsWith('utf') ? 0 : ACCENTED_ROWS;
  for await (const row of table.rows()) {
    const isFull = preview.length >= ROWS_PREVIEWED;
    if (isFull && accentedWanted <= 0) break;
    if (/[^\0-\x7f]/.test(Object.values(row.values).join(''))) accentedWanted -= 1;
    else if (isFull) continue;
    const message = isSkipped(row) ? null : (steps.faultOf(row)?.message ?? null);
    const outcome = isSkipped(row) ? 'skipped' : message === null ? 'valid' : 'refused';
    const values = valuesOf(row, steps);
    preview.push({ line: row.line, values, outcome, message });
  }
  return preview;
}

function valuesOf(row: Row, steps: Steps): Record<string, string> {
  // The values of a row that has slipped are in the wrong columns, and one may be a password.
  if (row.overflows) return {};
  const { required, optional, describe = {}, dateColumn } = steps.kind;
  const asRead = (column: string): string | undefined => {
    const value = row.values[column];
    try {
      if (value && column === dateColumn) return steps.dateOf(row)?.toISOString();
      return describe[column] ? describe[column](row) : value;
    } catch (error) {
      if (error instanceof InvalidInput) return describe[column] ? '' : value;
      throw error;
    }
  };
  const values: Record<string, string> = {};
  for (const column of [...required, ...optional, ...Object.keys(describe), 'role']) {
    const value = asRead(column);
    if (value !== undefined) values[column] = value;
  }
  return values;
}
