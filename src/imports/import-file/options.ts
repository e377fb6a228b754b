import { CAPACITY } from '../../fields/index.js';
import { invalid } from '../rows/cells.js';
import type { KindName } from '../rows/kinds.js';
import type { ImportRequest } from './importer.js';

/** Reads the options that the command line and an upload both take as text. */
export function readingOptions(
  kind: KindName,
  { column = [], capacity }: { column?: string | readonly string[]; capacity?: string },
): Pick<ImportRequest, 'columns' | 'capacity'> {
  const columns = new Map<string, string>();
  for (const pair of [column].flat()) {
    const [, ours, theirs] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/s.exec(pair) ?? [];
    if (!ours || !theirs) throw invalid('column', 'must be OURS=THEIRS, like student_id=Number');
    if (columns.has(ours)) throw invalid('column', `is given twice for ${ours}`);
    columns.set(ours, theirs);
  }
  return { columns: Object.fromEntries(columns), capacity: capacityOf(kind, capacity) };
}

function capacityOf(kind: KindName, text?: string): number | undefined {
  if (text === undefined) return undefined;
  const { minimum, maximum } = CAPACITY;
  if (!/^\d+$/.test(text) || Number(text) < minimum || Number(text) > maximum) {
    throw invalid('capacity', `must be a whole number from ${minimum} to ${maximum}`);
  }
  // A script may pass the same options for each of a format's files.
  return kind === 'courses' ? Number(text) : undefined;
}
