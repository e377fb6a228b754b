import { createHash } from 'node:crypto';
import { pipeline, type Readable } from 'node:stream';
import split from 'split2';
import { messageOf } from '../../kernel/failures.js';
import type { StoredEvent } from '../../events/event-record.js';
import { eventOf, type Fields, invalidExport, isObject } from './format.js';

/** Above the largest event, kept reply or stored command. */
const MAX_LINE_CHARACTERS = 16 * 1024 * 1024;

type Entry<Header> =
  | { readonly kind: 'header'; readonly header: Header }
  | { readonly kind: 'row'; readonly table: string; readonly fields: string[] }
  | { readonly kind: 'event'; readonly event: StoredEvent };

export type ExportLine<Header> = Entry<Header> & { readonly text: string };

/**
 * The checked lines of an export. It ends without an error only if the export is whole.
 * @param checkEvent Is given the position of the event before, or 0.
 */
export async function* readExport<Header>(
  source: Readable,
  headerOf: (fields: Fields) => Header,
  checkEvent: (event: StoredEvent, before: number, header: Header) => void,
): AsyncIterable<ExportLine<Header>> {
  const hash = createHash('sha256');
  let [number, events, position, ended] = [0, 0, 0, false];
  let header: Header | undefined;

  const entryOf = (fields: Fields): Entry<Header> | undefined => {
    if (ended) throw new Error('it follows the trailer');
    if (!header) return { kind: 'header', header: (header = headerOf(fields)) };
    if (typeof fields.table === 'string' && isObject(fields.row)) {
      return { kind: 'row', table: fields.table, fields: Object.keys(fields.row) };
    }
    if (fields.end !== true) {
      const event = eventOf(fields);
      checkEvent(event, position, header);
      [events, position] = [events + 1, event.position];
      return { kind: 'event', event };
    }
    if (fields.events !== events) throw new Error(`only ${events} events come before the trailer`);
    if (fields.sha256 !== hash.digest('hex')) {
      throw new Error('the checksum differs, so the lines above it have been changed');
    }
    ended = true;
    return undefined;
  };

  for await (const line of linesOf(source)) {
    const text = ++number === 1 ? line.replace(/^\ufeff/, '') : line;
    if (text === '') continue;
    let entry: Entry<Header> | undefined;
    try {
      entry = entryOf(fieldsOf(text));
    } catch (error) {
      throw invalidExport(`Line ${number} is wrong: ${messageOf(error).replace(/\.$/, '')}.`);
    }
    if (!entry) continue;
    hash.update(`${text}\n`);
    yield { ...entry, text };
  }
  if (!ended)
    throw invalidExport(`The export is cut short: it has no trailer after line ${number}.`);
}

async function* linesOf(source: Readable): AsyncIterable<string> {
  // The pipeline hands an error of the source on to the lines, where the loop meets it.
  const lines = pipeline(source, split({ maxLength: MAX_LINE_CHARACTERS }), () => undefined);
  try {
    yield* lines as AsyncIterable<string>;
  } catch (error) {
    if (messageOf(error) !== 'maximum buffer reached') throw error;
    throw invalidExport(`A line is longer than ${MAX_LINE_CHARACTERS} characters.`);
  }
}

function fieldsOf(text: string): Fields {
  try {
    const value: unknown = JSON.parse(text);
    if (isObject(value)) return value;
  } catch {
    // The parser's own message quotes the line, which may hold a secret.
  }
  throw new Error('it is not a JSON object');
}
