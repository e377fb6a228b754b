import { isDate } from 'node:util/types';
import { tenantKey } from '../../kernel/tenancy.js';
import type { EventRecord } from '../../events/event-record.js';
import type { ColumnCodec } from './column-codec.js';
import type { Key, TableMapping } from './table-mapping.js';

type Source = (record: EventRecord) => string | undefined;

/**
 * Guesses the keys that the later events of a batch will ask for, from where this key stood in
 * this event, so that one statement loads them all. A wrong guess costs only a row: no getter or
 * transformer runs for it, and it is dropped unless the column is certain to accept it.
 */
export function likelyKeys(
  mapping: TableMapping,
  asked: Key,
  events: readonly EventRecord[],
  index: number,
): Key[] {
  const current = events[index];
  if (!current || index === events.length - 1 || !mapping.matchesTable) return [];
  const sources = mapping.keyIndexes.flatMap((part) => {
    if (part === mapping.tenantIndex) return { part, source: ({ tenant }: EventRecord) => tenant };
    const source = sourceOf(mapping.codecAt(part), asked.texts[part] as string, current);
    return source ? { part, source } : [];
  });
  if (sources.length === 0) return [];
  const keys: Key[] = [];
  for (const later of events.slice(index + 1)) {
    const texts = asked.texts.slice();
    if (!sources.every(({ part, source }) => (texts[part] = source(later)) !== undefined)) continue;
    const key = mapping.keyFrom(texts);
    if (key.isExact) keys.push(key);
  }
  return keys;
}

/** Where in an event a part of a key was found: a field, a tag, or nowhere. */
function sourceOf(codec: ColumnCodec, text: string, record: EventRecord): Source | undefined {
  const fields = Object.keys(record.event).map((name): Source => {
    return ({ event }) => textOf(codec, Object.getOwnPropertyDescriptor(event, name)?.value);
  });
  const tags = record.tags.map((tag): Source => {
    const prefix = tag.slice(0, tag.indexOf(':') + 1);
    return (other) => other.tags.find((one) => one.startsWith(prefix))?.slice(prefix.length);
  });
  const plain = [...fields, ...tags];
  // The id of a document starts with its tenant.
  const keyed = plain.map(
    (source): Source =>
      (one) =>
        tenantKey(one.tenant, source(one)),
  );
  return (record.tenant ? [...plain, ...keyed] : plain).find((source) => source(record) === text);
}

function textOf(codec: ColumnCodec, value: unknown): string | undefined {
  const isSimple =
    ['string', 'number', 'bigint'].includes(typeof value) ||
    (isDate(value) && !Number.isNaN(value.getTime()));
  return isSimple ? (codec.parameterText(value) ?? undefined) : undefined;
}
