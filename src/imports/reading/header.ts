import { UnreadableFile } from '../errors.js';
import {
  adaptedLayout,
  checkMapped,
  type Columns,
  type Format,
  isPassword,
  type Layout,
  ownLayout,
} from './columns.js';
import { firstRecord } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_LINES = 50;
const COLUMNS_LISTED = 60;
/** How far into a file its header may stand. */
export const SEARCHED_CHARACTERS = 131_072;

interface Candidate {
  readonly line: number;
  /** Where it starts in the text. */
  readonly offset: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
}

/** The line that names a file's columns. */
export interface Header extends Candidate {
  readonly format?: Format;
  /** The index of each known column that the file has. */
  readonly indexes: ReadonlyMap<string, number>;
  /** The lenient columns that are left unread, because the header has them twice. */
  readonly doubled: readonly string[];
}

/**
 * Finds the first line that names every required column, whatever stands above it. Our own names
 * are tried alone first, so that a new format never changes how a file that has them is read.
 */
export function findHeader(text: string, columns: Columns): Header {
  checkMapped(columns);
  if (text.trim() === '') throw new UnreadableFile('The file is empty.');
  const isMapped = Object.keys(columns.mapped ?? {}).length > 0;
  let nearest: [Candidate, Layout] | undefined;
  for (const layoutOf of isMapped ? [adaptedLayout] : [ownLayout, adaptedLayout]) {
    for (const candidate of candidatesIn(text)) {
      const layout = layoutOf(candidate.cells, columns);
      if (layout.missing.length === 0) return headerOf(candidate, layout, columns);
      if (layoutOf === adaptedLayout && isNearer(candidate, layout, nearest)) {
        nearest = [candidate, layout];
      }
    }
  }
  throw nearest
    ? missingColumns(...nearest, columns)
    : new UnreadableFile(
        `There is no header in the first ${SEARCHED_LINES} lines. It must name the columns ${columns.required.join(', ')}, separated by commas, semicolons or tabs.`,
      );
}

function* candidatesIn(text: string): Generator<Candidate> {
  let offset = 0;
  for (const [index, content] of text.split(/(?<=\n|\r(?!\n))/, SEARCHED_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = firstRecord(text.slice(offset), delimiter);
      yield { line: index + 1, offset, delimiter, cells };
    }
    offset += content.length;
  }
}

/** The nearest line is quoted, so it must not be a row of data, which may hold a password. */
function isNearer({ cells }: Candidate, { places }: Layout, best?: [Candidate, Layout]): boolean {
  if (places.size > 0) return places.size > (best?.[1].places.size ?? 0);
  if (best && best[1].places.size > 0) return false;
  const named = (some: readonly string[]): number => some.filter(Boolean).length;
  const looksLikeData = cells.some((cell) => /@|^\d|^\S*\d{3}$/.test(cell));
  return !looksLikeData && named(cells) > named(best?.[0].cells ?? ['one']);
}

function missingColumns(
  { line, cells }: Candidate,
  { missing }: Layout,
  { mapped }: Columns,
): UnreadableFile {
  const found = cells.filter(Boolean).slice(0, COLUMNS_LISTED).map(printable);
  const names = missing.map((name) => (mapped?.[name] ? `"${mapped[name]}"` : name));
  const options = missing.map((name) => `--column ${name}=THEIRS`).join(' ');
  const orCapacity = missing.includes('capacity') ? ', or --capacity 30 for all courses' : '';
  return new UnreadableFile(
    `The header on line ${line} has no column ${names.join(' or ')}. Its columns are: ${found.join(', ')}.`,
    {
      option: 'column',
      advice: `Give ${options}, where THEIRS is one of those${orCapacity}.`,
      missing,
      found: found.filter((name) => !isPassword(name)),
    },
  );
}

function printable(name: string): string {
  return name.replace(/\p{Cc}+/gu, ' ').slice(0, 80);
}

function headerOf(candidate: Candidate, { format, places }: Layout, columns: Columns): Header {
  const indexes = new Map<string, number>();
  const doubled = [];
  for (const [name, [first = 0, second]] of places) {
    if (second === undefined) indexes.set(name, first);
    else if (columns.lenient?.includes(name)) doubled.push(name);
    else {
      throw new UnreadableFile(
        `The header on line ${candidate.line} has ${name} twice, in columns ${first + 1} and ${second + 1}. Remove or rename one.`,
      );
    }
  }
  return { ...candidate, format, indexes, doubled };
}
