import { createHash } from 'node:crypto';
import type { ByteSource } from '../reading/byte-source.js';
import type { Table } from '../reading/table.js';
import { type DateOrder, DateOrderEvidence } from '../rows/dates.js';
import { OCCURRED_AT } from '../rows/kinds.js';

export interface Survey {
  readonly rows: number;
  readonly dateOrder?: DateOrder;
}

/** Reads the table through, so that a fault near its end is found before anything is stored. */
export async function survey(table: Table, statedOrder?: DateOrder): Promise<Survey> {
  const evidence = new DateOrderEvidence();
  let rows = 0;
  for await (const { line, values } of table.rows()) {
    rows += 1;
    evidence.note(values[OCCURRED_AT] ?? '', line);
  }
  return { rows, dateOrder: statedOrder ?? evidence.conclude() };
}

/** A file is known by its content, wherever it lies and whatever its name. */
export async function fingerprintOf(source: ByteSource): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of source()) hash.update(chunk);
  return hash.digest('hex');
}
