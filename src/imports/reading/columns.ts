import { UnreadableFile } from '../errors.js';

/** What a file of refused rows has before each row's own cells. */
export const REFUSAL_COLUMNS = ['line', 'reason', 'message'];
const NAME_PARTS = ['first_name', 'last_name'];
const PASSWORD = /passw|passphrase|passcode|pwd|secret(?!ar)|^pass$|^pw$/;

type Names = Readonly<Record<string, readonly string[]>>;

/** How another system writes one kind of file. `#` in a name stands for 1, 2, 3 and so on. */
export interface Format {
  readonly name: string;
  /** Its names for our columns, the preferred one first. */
  readonly columns: Names;
  /** By its own column names, our words for its values. */
  readonly values?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** Its rows say how things stand, so one that ends a seat which nobody holds is already true. */
  readonly statesOnly?: boolean;
}

/** The columns of one kind of file. */
export interface Columns {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Other names of a column, used when the file lacks its own. */
  readonly aliases?: Names;
  /** Optional columns that release 0.1.0 ignored. A fault in one is a warning, so old files still import. */
  readonly lenient?: readonly string[];
  /** Columns that count only in a file that lacks a required one, or when some are `mapped`. */
  readonly extra?: readonly string[];
  readonly formats?: readonly Format[];
  /** From the user: the file's name for a column of ours. */
  readonly mapped?: Readonly<Record<string, string>>;
  /** From the user: what stands for an empty cell or a missing column. */
  readonly defaults?: Readonly<Record<string, string>>;
}

/** Where a header has our columns. */
export interface Layout {
  readonly format?: Format;
  /** The indexes of each column that the file has. There are several if it names one twice. */
  readonly places: ReadonlyMap<string, readonly number[]>;
  readonly missing: readonly string[];
}

/** Reads a header by our own names alone. */
export function ownLayout(cells: readonly string[], columns: Columns): Layout {
  return layoutOf(cells, { ...columns, extra: [], defaults: {} });
}

/** Reads a header with the user's options, and as the first format whose required columns it has. */
export function adaptedLayout(cells: readonly string[], columns: Columns): Layout {
  const format = columns.formats?.find((candidate) =>
    columns.required.every((name) => {
      const theirs = candidate.columns[name];
      return !theirs || firstPlaces(cells, theirs).length > 0;
    }),
  );
  return layoutOf(cells, columns, format);
}

function layoutOf(cells: readonly string[], columns: Columns, format?: Format): Layout {
  const { required, aliases, mapped, defaults } = columns;
  const own = hasRefusalColumns(cells) ? cells.map((cell, at) => (at < 3 ? '' : cell)) : cells;
  const places = new Map<string, number[]>();
  for (const name of new Set([...namesOf(columns), ...Object.keys(format?.columns ?? {})])) {
    const chosen = mapped?.[name];
    const names = [name, ...(format?.columns[name] ?? [])];
    let found = chosen === undefined ? firstPlaces(own, names) : placesOfChosen(own, chosen);
    if (found.length === 0 && chosen === undefined) found = placesOf(own, aliases?.[name] ?? []);
    if (found.length > 0) places.set(name, found);
  }
  const isGiven = (name: string): boolean =>
    defaults?.[name] !== undefined ||
    (name === 'name' && NAME_PARTS.every((part) => places.has(part)));
  const wanted = [...Object.keys(mapped ?? {}), ...required.filter((name) => !isGiven(name))];
  return { format, places, missing: [...new Set(wanted)].filter((name) => !places.has(name)) };
}

/** Refuses a mapping that names no column of ours, or that would store a password. */
export function checkMapped(columns: Columns): void {
  const known = namesOf(columns);
  for (const [ours, theirs] of Object.entries(columns.mapped ?? {})) {
    if (!known.includes(ours)) {
      throw new UnreadableFile(
        `There is no column "${ours}" to read into. This kind of file has ${known.join(', ')}.`,
      );
    }
    if (isPassword(theirs)) {
      throw new UnreadableFile(`The column "${theirs}" holds passwords, which are never read.`);
    }
  }
}

/** Whether this is the header of a file of refused rows. */
export function hasRefusalColumns(cells: readonly string[]): boolean {
  return REFUSAL_COLUMNS.every((name, index) => cells[index]?.trim() === name);
}

/** Whether a column of this name holds passwords. */
export function isPassword(name: string): boolean {
  return PASSWORD.test(lettersOf(name));
}

/** The indexes of the cells that have one of these names. */
export function placesOf(cells: readonly string[], names: readonly string[]): number[] {
  const wanted = names.map((name) => lettersOf(name.replace('#', '1')));
  return cells.flatMap((cell, index) => (wanted.includes(lettersOf(cell)) ? [index] : []));
}

/** A name without letter case, spacing and punctuation. */
export function lettersOf(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function namesOf({ required, optional, lenient = [], extra = [] }: Columns): string[] {
  return [...required, ...optional, ...lenient, ...extra];
}

function firstPlaces(cells: readonly string[], names: readonly string[]): number[] {
  return names.map((name) => placesOf(cells, [name])).find((found) => found.length > 0) ?? [];
}

function placesOfChosen(cells: readonly string[], name: string): number[] {
  const exact = cells.flatMap((cell, index) => (cell.trim() === name ? [index] : []));
  if (exact.length > 0 || lettersOf(name) === '') return exact;
  return placesOf(cells, [lettersOf(name)]);
}
