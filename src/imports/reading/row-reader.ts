import { type Columns, hasRefusalColumns, isPassword, lettersOf, placesOf } from './columns.js';
import type { Header } from './header.js';
import type { CsvRecord } from './records.js';

/** Why a row that `overflows` is refused. */
export const OVERFLOW = 'has more cells than the header: quote a cell that holds the separator';

/** A record of a file in our own words. Its cells are as given, but for passwords. */
export interface Row extends CsvRecord {
  /** By column name. Undefined where the file lacks the column, or the row ends before it. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** It has more cells than the header, so its values may have slipped into other columns. */
  readonly overflows: boolean;
  /** It has too few cells, so a password may have slipped into a column that is read. */
  readonly mayHoldPassword?: boolean;
}

interface Source {
  readonly column: string;
  readonly index: number;
  /** Our words for the values of another format. */
  readonly words: ReadonlyMap<string, string> | undefined;
}

/** Turns the records under one header into rows. */
export class RowReader {
  /** How many cells the header has, up to its last name. */
  readonly named: number;
  private readonly passwords: readonly number[];
  private readonly isMended: boolean;
  private readonly defaults: readonly [string, string][];
  /** One list for each row that a record holds: Moodle puts `course1`, `course2`… side by side. */
  private readonly groups: readonly (readonly Source[])[];

  constructor(
    private readonly header: Header,
    { defaults = {} }: Columns,
  ) {
    const { cells, indexes } = header;
    const read = new Set(indexes.values());
    this.named = cells.findLastIndex((name) => name.trim() !== '') + 1;
    this.passwords = cells.flatMap((name, at) => (isPassword(name) && !read.has(at) ? [at] : []));
    this.isMended = hasRefusalColumns(cells);
    this.defaults = Object.entries(defaults);
    this.groups = groupsOf(header);
  }

  /** The indexes of the cells that are read. */
  get indexes(): Set<number> {
    return new Set(this.groups.flat().map(({ index }) => index));
  }

  /** `filled` counts the cells up to the last that is not empty. */
  rowsOf(line: number, cells: string[], filled: number): Row[] {
    // A spreadsheet pads the header of a file of refused rows, which hides that one is too long.
    const wasTooLong = this.isMended && cells[2]?.includes(OVERFLOW) === true;
    // Where a slip could put a password in a name, a column with no name is no excuse.
    const isStrict = wasTooLong || (this.passwords.length > 0 && this.header.format !== undefined);
    const overflows = filled > this.named && (isStrict || cells.length > this.header.cells.length);
    const shown = this.withoutPasswords(cells, filled);
    const isHidden = (index: number): boolean => shown[index] !== cells[index];
    if (!overflows && isStrict && [...this.indexes].some(isHidden)) {
      return [{ line, cells: shown, values: {}, overflows, mayHoldPassword: true }];
    }
    if (this.groups.length === 1) {
      return this.groups.map((group) => ({
        line,
        cells: shown,
        values: this.valuesOf(group, cells),
        overflows,
      }));
    }
    const rows = this.groups.map((group) => ({
      line,
      cells: this.withoutOtherGroups(shown, group),
      values: this.valuesOf(group, cells),
      overflows,
    }));
    return overflows
      ? rows.slice(0, 1).map((row) => ({ ...row, cells: shown }))
      : rows.filter(({ values }) => values.course_id);
  }

  private valuesOf(sources: readonly Source[], cells: readonly string[]): Row['values'] {
    const values: Record<string, string | undefined> = {};
    for (const { column, index, words } of sources) {
      const cell = cells[index];
      values[column] = (cell && words?.get(lettersOf(cell))) ?? cell;
    }
    for (const [column, value] of this.defaults) values[column] ||= value;
    if (!values.name && (values.first_name || values.last_name)) {
      values.name = [values.first_name, values.last_name].filter(Boolean).join(' ');
    }
    return values;
  }

  /** In a row that is too long or too short, the password may have slipped by as many cells. */
  private withoutPasswords(cells: string[], filled: number): string[] {
    if (this.passwords.length === 0) return cells;
    const left = Math.max(0, this.named - cells.length);
    const right = Math.max(0, filled - this.named, cells.length - this.header.cells.length);
    return cells.map((cell, index) =>
      this.passwords.some((at) => index >= at - left && index <= at + right) ? '' : cell,
    );
  }

  private withoutOtherGroups(cells: readonly string[], group: readonly Source[]): string[] {
    const others = this.indexes;
    for (const { index } of group) others.delete(index);
    return cells.map((cell, index) => (others.has(index) ? '' : cell));
  }
}

function groupsOf({ cells, indexes, format }: Header): Source[][] {
  const nameAt = (index: number): string => lettersOf(cells[index] ?? '');
  const sourceOf = (column: string, index: number): Source => {
    const words = format?.values?.[nameAt(index).replace(/\d+$/, '#')];
    return { column, index, words: words && new Map(Object.entries(words)) };
  };
  const first = [...indexes].map(([column, index]) => sourceOf(column, index));
  const numbered = Object.entries(format?.columns ?? {}).filter(([, [name]]) =>
    name?.endsWith('#'),
  );
  if (numbered.length === 0) return [first];
  const shared = first.filter(({ column }) => !numbered.some(([name]) => name === column));
  const stem = format?.columns.course_id?.[0]?.slice(0, -1);
  const numbers = cells.flatMap(
    (_, at) => new RegExp(`^${stem}(\\d+)$`).exec(nameAt(at))?.[1] ?? [],
  );
  const further = [...new Set(numbers)]
    .filter((number) => number !== '1')
    .map((number) =>
      numbered.flatMap(([column, names]) => {
        const [index] = names.flatMap((name) => placesOf(cells, [name.replace('#', number)]));
        return index === undefined ? [] : [sourceOf(column, index)];
      }),
    );
  return [first, ...further.map((group) => [...shared, ...group])];
}
