import { UnreadableFile } from '../errors.js';
import { firstRecord } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_LINES = 50;
export const SEARCHED_CHARACTERS = 131_072;

export interface Columns {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Other names of a column, used when the file lacks its own. */
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
}

export interface Header {
  readonly line: number;
  /** Where it starts in the text. */
  readonly offset: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
  /** The index of each known column that the file has. */
  readonly indexes: ReadonlyMap<string, number>;
}

/** Finds the first line that names every required column, whatever stands above it. */
export function findHeader(text: string, columns: Columns): Header {
  if (text.trim() === '') throw new UnreadableFile('The file is empty.');
  let nearest = { line: 0, missing: columns.required };
  let offset = 0;
  for (const [index, content] of text.split(/(?<=\n|\r(?!\n))/, SEARCHED_LINES).entries()) {
    const line = index + 1;
    for (const delimiter of DELIMITERS) {
      const cells = firstRecord(text.slice(offset), delimiter);
      const missing = columns.required.filter((name) => !placesOf(name, cells, columns).length);
      if (missing.length === 0) {
        return { line, offset, delimiter, cells, indexes: indexesOf(cells, columns, line) };
      }
      if (missing.length < nearest.missing.length) nearest = { line, missing };
    }
    offset += content.length;
  }
  const needed = `It must name the columns ${columns.required.join(', ')}, separated by commas, semicolons or tabs.`;
  throw new UnreadableFile(
    nearest.line === 0
      ? `There is no header in the first ${SEARCHED_LINES} lines. ${needed}`
      : `The header on line ${nearest.line} has no column ${nearest.missing.join(' or ')}. ${needed}`,
  );
}

function indexesOf(cells: string[], columns: Columns, line: number): Map<string, number> {
  const indexes = new Map<string, number>();
  for (const name of [...columns.required, ...columns.optional]) {
    const [first, second] = placesOf(name, cells, columns);
    if (first === undefined) continue;
    if (second !== undefined) {
      throw new UnreadableFile(
        `The header on line ${line} has ${name} twice, in columns ${first + 1} and ${second + 1}. Remove or rename one.`,
      );
    }
    indexes.set(name, first);
  }
  return indexes;
}

function placesOf(name: string, cells: string[], { aliases }: Columns): number[] {
  const placesNamed = (names: readonly string[]): number[] => {
    const wanted = names.map(lettersOf);
    return cells.flatMap((cell, index) => (wanted.includes(lettersOf(cell)) ? [index] : []));
  };
  const own = placesNamed([name]);
  return own.length > 0 ? own : placesNamed(aliases?.[name] ?? []);
}

function lettersOf(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
