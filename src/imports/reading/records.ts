import { pipeline, Readable } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseText } from 'csv-parse/sync';
import { UnreadableFile } from '../errors.js';

const MAX_RECORD_BYTES = 65_536;
/** As many as a spreadsheet has. What lies beyond counts as one cell, towards the row's size. */
const MAX_COLUMNS = 16_384;
const LINE_END = /\r\n|\n|\r/g;

export interface CsvRecord {
  /** Where the record starts in the file, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

function dialect(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_RECORD_BYTES,
    ignore_last_delimiters: MAX_COLUMNS + 1,
  };
}

/** The cells of the text's first record, or none if it is not CSV with this delimiter. */
export function firstRecord(text: string, delimiter: string): string[] {
  try {
    return parseText(text, { ...dialect(delimiter), to: 1 })[0] ?? [];
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

/** Every record of a text that starts on `firstLine` of its file. */
export async function* records(
  text: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<CsvRecord> {
  let nextLine = firstLine;
  // Lines are counted here, as the parser goes: it runs ahead of the reader, and an error
  // discards the records in between.
  const number = ({ record, raw }: { record: string[]; raw: string }): CsvRecord => {
    const line = nextLine;
    const breaks = record.reduce((sum, cell) => sum + (cell.match(LINE_END)?.length ?? 0), 0);
    // A stray quote is harmless within a line. Across lines it would merge rows, so be strict.
    if (breaks > 0) parseText(raw, { ...dialect(delimiter), relax_quotes: false });
    nextLine += 1 + breaks;
    return { line, cells: record };
  };
  const on_record = number as unknown as Options['on_record'];
  const parser = parse({ ...dialect(delimiter), raw: true, on_record });
  try {
    // A failure destroys the parser, and so reaches the loop that reads it.
    yield* pipeline(Readable.from(text), parser, () => {}) as AsyncIterable<CsvRecord>;
  } catch (error) {
    throw error instanceof CsvError ? explain(error, nextLine) : error;
  }
}

/** The parser's own messages quote cells, which may be personal data. */
function explain({ code }: CsvError, line: number): UnreadableFile {
  return new UnreadableFile(
    code === 'CSV_MAX_RECORD_SIZE'
      ? `The row on line ${line} is longer than ${MAX_RECORD_BYTES} bytes. Look for a quote (") that is never closed.`
      : `The row on line ${line} has a quote (") that is not closed at the end of its cell. Close it, and write a quote inside a quoted cell twice ("").`,
  );
}
