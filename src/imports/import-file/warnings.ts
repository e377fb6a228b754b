import { InvalidInput } from '../../event-sourcing/index.js';
import { lettersOf } from '../reading/columns.js';
import type { Row } from '../reading/row-reader.js';
import type { Table } from '../reading/table.js';
import { OTHER_ROLES } from '../rows/formats.js';
import type { Kind } from '../rows/kinds.js';
import type { ImportWarning } from './report.js';

const MAX_WARNINGS = 20;
const MAX_SPELLINGS = 10_000;
const quoted = (text: string): string => `"${[...text].slice(0, 80).join('')}"`;

/** Watches a file's rows for what may be misread without being refused. Each is told once. */
export class Warnings {
  private readonly found = new Map<string, ImportWarning>();
  private readonly spellings: Map<string, string>;
  private readonly ignoredRole: number;
  private accented?: { text: string; line: number; isName: boolean };

  constructor(
    private readonly table: Table,
    private readonly kind: Kind,
    definedTerms: readonly string[],
  ) {
    const { cells, indexes, doubled } = table.header;
    this.spellings = new Map(definedTerms.map((term) => [`term ${lettersOf(term)}`, term]));
    const isIgnored = kind.extra?.includes('role') && !indexes.has('role');
    this.ignoredRole = isIgnored ? cells.findIndex((name) => lettersOf(name) === 'role') : -1;
    for (const name of doubled) {
      this.add('column_unread', `The header has ${name} twice, so neither is read.`, name);
    }
  }

  /** The warnings so far. */
  get all(): ImportWarning[] {
    if (!this.table.encodingGuessed) return [...this.found.values()];
    const { text, line } = this.accented ?? {};
    const sample = text ? ` Check that ${quoted(text)} on line ${line} is spelt right.` : '';
    const message = `The file is not UTF-8, so its encoding was guessed to be Windows-1252.${sample}`;
    return [{ code: 'encoding_guessed', message }, ...this.found.values()];
  }

  inspect(row: Row): void {
    const { line, cells, values } = row;
    if (row.overflows) return;
    this.noteEncoding(row);
    if (values.term) this.noteSpelling('term', values.term, line);
    if (values.section_of) this.noteSpelling('section', values.section_of, line);
    if (values.requires) this.noteSpelling('section', values.requires, line);
    if (this.table.header.format && values.term?.includes(',')) {
      this.add(
        'several_terms',
        `A course has one term, so ${quoted(values.term)} on line ${line} is read as the name of one.`,
      );
    }
    if (this.ignoredRole >= 0 && OTHER_ROLES.has(lettersOf(cells[this.ignoredRole] ?? ''))) {
      this.add(
        'role_ignored',
        `The role column is not read, so the row on line ${line} counts as a student's.`,
      );
    }
    if (cells.length > this.table.width && cells.slice(this.table.width).some(Boolean)) {
      this.add(
        'unnamed_column',
        `The row on line ${line} has a cell in a column with no name, which is not read. If a separator split a value there, quote the value.`,
      );
    }
    for (const column in this.kind.describe) this.noteLenient(row, column);
  }

  private noteEncoding({ line, values }: Row): void {
    const { encodingGuessed, encoding } = this.table;
    for (const column in values) {
      const text = values[column] ?? '';
      if (encodingGuessed) {
        const isName = column === 'name';
        const isBetter = !this.accented || (isName && !this.accented.isName);
        if (isBetter && /[^\0-\x7f]/.test(text)) this.accented = { text, line, isName };
      } else if (text.includes('\ufffd')) {
        this.add(
          'encoding_wrong',
          `${quoted(text)} on line ${line} has a letter that was lost, or that is not ${encoding}.`,
        );
      }
    }
  }

  private noteSpelling(of: 'term' | 'section', name: string, line: number): void {
    const key = `${of} ${lettersOf(name)}`;
    const first = this.spellings.get(key);
    if (first === undefined && this.spellings.size < MAX_SPELLINGS) this.spellings.set(key, name);
    if (first === undefined || first === name) return;
    this.add(
      `similar_${of}s`,
      `The ${of} ${quoted(name)} on line ${line} is not the same ${of} as ${quoted(first)}. If it should be, spell them alike.`,
      name,
    );
  }

  private noteLenient(row: Row, column: string): void {
    try {
      this.kind.describe?.[column]?.(row);
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      const problem = error.errors[0]?.message;
      const message = `On line ${row.line}, ${problem}. Such cells are left out, and their rows still count.`;
      this.add('column_unread', message, problem);
    }
  }

  private add(code: ImportWarning['code'], message: string, about = ''): void {
    const key = `${code} ${about}`;
    if (this.found.size < MAX_WARNINGS && !this.found.has(key))
      this.found.set(key, { code, message });
  }
}
