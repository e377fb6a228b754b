import type { Lane } from '../../event-sourcing/index.js';
import { BYTE_ORDER_MARK, csvLine } from '../reading/csv-line.js';
import type { Table } from '../reading/table.js';

const ADDED_COLUMNS = ['line', 'reason', 'message'];

/** A CSV of the refused rows as they were given, each led by its line, reason and message. */
export async function* refusedRowsCsv(table: Table, lane: Lane): AsyncGenerator<string> {
  const names = table.header.cells.map((name) => name.trim());
  const isMended = ADDED_COLUMNS.every((name, index) => names[index] === name);
  const own = isMended ? ADDED_COLUMNS.length : 0;
  yield BYTE_ORDER_MARK + csvLine([...ADDED_COLUMNS, ...names.slice(own)]);

  const rows = table.rows();
  try {
    let taken = 0;
    for await (const { sequence, code, message } of lane.refusals()) {
      for (let next = await rows.next(); !next.done; next = await rows.next()) {
        if (++taken < sequence) continue;
        const { line, cells } = next.value;
        yield csvLine([String(line), code, message, ...cells.slice(own)]);
        break;
      }
    }
  } finally {
    await rows.return(undefined);
  }
}

/** The names of the columns that the import does not read. */
export function ignoredColumns({ header: { cells, indexes } }: Table): string[] {
  const read = new Set(indexes.values());
  return cells.filter((name, index) => name && !read.has(index) && name !== ADDED_COLUMNS[index]);
}
