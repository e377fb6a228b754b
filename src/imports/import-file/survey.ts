import { createHash } from 'node:crypto';
import type { ByteSource } from '../reading/byte-source.js';
import type { Table } from '../reading/table.js';
import { type DateOrder, DateOrderEvidence } from '../rows/dates.js';
import type { Kind } from '../rows/kinds.js';
import { isSkipped } from '../rows/steps.js';
import type { ImportWarning } from './report.js';
import { Warnings } from './warnings.js';

/** What a first reading of a file tells. */
export interface Survey {
  readonly rows: number;
  readonly skipped: number;
  readonly dateOrder?: DateOrder;
  readonly warnings: ImportWarning[];
}

/** Reads the table through, so that a fault near its end is found before anything is stored. */
export async function survey(
  table: Table,
  kind: Kind,
  definedTerms: readonly string[],
  statedOrder?: DateOrder,
): Promise<Survey> {
  const evidence = new DateOrderEvidence();
  const warnings = new Warnings(table, kind, definedTerms);
  let [rows, skipped] = [0, 0];
  for await (const row of table.rows()) {
    rows += 1;
    if (isSkipped(row)) skipped += 1;
    else warnings.inspect(row);
    if (kind.dateColumn) evidence.add(row.values[kind.dateColumn] ?? '', row.line);
  }
  return { rows, skipped, dateOrder: statedOrder ?? evidence.conclude(), warnings: warnings.all };
}

/** A file is known by its content, wherever it lies and whatever its name. */
export async function fingerprintOf(source: ByteSource): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of source()) hash.update(chunk);
  return hash.digest('hex');
}
