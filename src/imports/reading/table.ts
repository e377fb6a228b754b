import type { ByteSource } from './byte-source.js';
import { decode, encodingOf } from './encoding.js';
import { unguard } from './formula.js';
import { type Columns, findHeader, type Header, SEARCHED_CHARACTERS } from './header.js';
import { type CsvRecord, records } from './records.js';

export interface Row extends CsvRecord {
  /** By column name. Undefined where the file lacks the column, or the row ends before it. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** It has more cells than the header, so its values may have slipped into other columns. */
  readonly overflows: boolean;
}

/** A CSV file as people save it, read as rows of named values, as often as needed. */
export class Table {
  private constructor(
    private readonly source: ByteSource,
    readonly encoding: string,
    readonly header: Header,
  ) {}

  static async open(source: ByteSource, columns: Columns, stated?: string): Promise<Table> {
    const encoding = await encodingOf(source, stated);
    let start = '';
    for await (const piece of decode(source, encoding)) {
      start += piece;
      if (start.length >= SEARCHED_CHARACTERS) break;
    }
    return new Table(source, encoding, findHeader(start.slice(0, SEARCHED_CHARACTERS), columns));
  }

  /** Leaves out empty rows and repeats of the header, as where files were joined. */
  async *rows(): AsyncGenerator<Row> {
    const { delimiter, line: headerLine, indexes } = this.header;
    const names = this.header.cells.map(tidy);
    const named = names.findLastIndex((name) => name !== '') + 1;
    for await (const record of records(this.textFromHeader(), delimiter, headerLine)) {
      const cells = record.cells.map(tidy);
      const filled = cells.findLastIndex((cell) => cell !== '') + 1;
      if (filled === 0 || names.every((name, index) => name === (cells[index] ?? ''))) continue;
      const values: Record<string, string | undefined> = {};
      for (const [name, index] of indexes) values[name] = cells[index];
      const overflows = cells.length > names.length && filled > named;
      yield { line: record.line, cells, values, overflows };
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
  return unguard(cell.trim().normalize('NFC'));
}
