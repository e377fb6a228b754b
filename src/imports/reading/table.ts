import type { ByteSource } from './byte-source.js';
import { type Columns, REFUSAL_COLUMNS } from './columns.js';
import { decode, encodingOf } from './encoding.js';
import { unguard, unwrap } from './formula.js';
import { findHeader, type Header, SEARCHED_CHARACTERS } from './header.js';
import { records } from './records.js';
import { type Row, RowReader } from './row-reader.js';

/** A CSV file as people save it, read as rows of named values, as often as needed. */
export class Table {
  private constructor(
    private readonly source: ByteSource,
    private readonly reader: RowReader,
    readonly header: Header,
    readonly encoding: string,
    /** Nobody stated the encoding, and the file is not Unicode: its accents may be misread. */
    readonly encodingGuessed: boolean,
  ) {}

  static async open(source: ByteSource, columns: Columns, stated?: string): Promise<Table> {
    const encoding = await encodingOf(source, stated);
    let start = '';
    for await (const piece of decode(source, encoding)) {
      start += piece;
      if (start.length >= SEARCHED_CHARACTERS) break;
    }
    const header = findHeader(start.slice(0, SEARCHED_CHARACTERS), columns);
    const guessed = stated === undefined && !encoding.startsWith('utf');
    return new Table(source, new RowReader(header, columns), header, encoding, guessed);
  }

  /** The names of the columns that the import does not read. */
  get ignoredColumns(): string[] {
    const read = this.reader.indexes;
    return this.header.cells.filter(
      (name, index) => name && !read.has(index) && name !== REFUSAL_COLUMNS[index],
    );
  }

  /** How many cells the header has, up to its last name. */
  get width(): number {
    return this.reader.named;
  }

  /** Leaves out empty rows and repeats of the header, as where files were joined. */
  async *rows(): AsyncGenerator<Row> {
    const { delimiter, line: headerLine } = this.header;
    const names = this.header.cells.map(tidy);
    for await (const record of records(this.textFromHeader(), delimiter, headerLine)) {
      const cells = record.cells.map(tidy);
      const filled = cells.findLastIndex((cell) => cell !== '') + 1;
      if (filled === 0 || names.every((name, index) => name === (cells[index] ?? ''))) continue;
      for (const row of this.reader.rowsOf(record.line, cells, filled)) yield row;
    }
  }

  private async *textFromHeader(): AsyncGenerator<string> {
    let ahead = this.header.offset;
    for await (const piece of decode(this.source, this.encoding)) {
      if (piece.length > ahead) yield piece.slice(ahead);
      ahead = Math.max(0, ahead - piece.length);
    }
  }
}

function tidy(cell: string): string {
  return unguard(unwrap(cell.trim().normalize('NFC')));
}
