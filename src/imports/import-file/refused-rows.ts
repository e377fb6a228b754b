import { ApiProperty } from '@nestjs/swagger';
import { parse } from 'csv-parse/sync';
import type { LaneRefusal } from '../../event-sourcing/index.js';
import { hasRefusalColumns, REFUSAL_COLUMNS } from '../reading/columns.js';
import { BYTE_ORDER_MARK, csvLine } from '../reading/csv-line.js';
import { unguard } from '../reading/formula.js';
import type { Table } from '../reading/table.js';
import { isSkipped } from '../rows/steps.js';

/** How many refused rows an answer lists. */
export const ROWS_LISTED = 100;

/** A row that was not applied, and why. */
export class RefusedRow {
  @ApiProperty({ type: 'integer', description: 'Where the row starts in the file.' }) line!: number;
  @ApiProperty({ example: 'course_full' }) code!: string;
  @ApiProperty() message!: string;
  @ApiProperty({ type: [String] }) cells!: string[];
}

/** A CSV of the refused rows as they were given, each led by its line, reason and message. */
export async function* refusedRowsCsv(
  table: Table,
  refusals: AsyncIterable<LaneRefusal>,
): AsyncGenerator<string> {
  const names = table.header.cells.map((name) => name.trim());
  const own = hasRefusalColumns(names) ? REFUSAL_COLUMNS.length : 0;
  yield BYTE_ORDER_MARK + csvLine([...REFUSAL_COLUMNS, ...names.slice(own)]);

  const rows = table.rows();
  try {
    let taken = 0;
    for await (const { sequence, code, message } of refusals) {
      for (let next = await rows.next(); !next.done; next = await rows.next()) {
        if (isSkipped(next.value) || ++taken < sequence) continue;
        const { line, cells } = next.value;
        yield csvLine([String(line), code, message, ...cells.slice(own)]);
        break;
      }
    }
  } finally {
    await rows.return(undefined);
  }
}

/** The first rows of such a CSV. */
export function firstRefusedRows(csv: string | null): RefusedRow[] {
  return recordsOf(csv ?? '', 1 + ROWS_LISTED)
    .slice(1)
    .map(([line, code = '', message = '', ...cells]) => ({
      line: Number(line),
      code,
      message,
      cells,
    }));
}

/** Such a CSV with another separator: a spreadsheet that saves semicolons does not open commas. */
export function withDelimiter(csv: string, delimiter: string): string {
  return (
    BYTE_ORDER_MARK +
    recordsOf(csv)
      .map((cells) => csvLine(cells, delimiter))
      .join('')
  );
}

function recordsOf(csv: string, to?: number): string[][] {
  const options = { bom: true, relax_column_count: true, record_delimiter: '\r\n', to };
  return parse(csv, options).map((cells) => cells.map(unguard));
}
