import type { EventRecord } from '../../events/event-record.js';

type Source = (record: EventRecord) => unknown;

/** Where in an event a part of a key was found: a field, a tag, or nowhere. */
function sourceOf(value: unknown, record: EventRecord): Source | undefined {
  const fields = record.event as Record<string, unknown>;
  const field = Object.keys(fields).find((name) => fields[name] === value);
  if (field !== undefined) {
    return ({ event }) => (event as Record<string, unknown>)[field];
  }
  const prefix = tagPrefixOf(value, record.tags);
  return prefix === undefined ? undefined : ({ tags }) => tagValueIn(tags, prefix);
}

/** The name and colon of the tag that has this value. */
export function tagPrefixOf(value: unknown, tags: readonly string[]): string | undefined {
  for (const tag of tags) {
    const length = tag.indexOf(':') + 1;
    if (tag.slice(length) === value) return tag.slice(0, length);
  }
  return undefined;
}

export function tagValueIn(tags: readonly string[], prefix: string): string | undefined {
  return tags.find((tag) => tag.startsWith(prefix))?.slice(prefix.length);
}

/**
 * Guesses the keys that the later events of a batch will ask for, from where this key stood in
 * this event, so that one statement loads them all. A wrong guess costs only a row.
 */
export function likelyKeys(
  keyValues: readonly unknown[],
  events: readonly EventRecord[],
  index: number,
): unknown[][] {
  const current = events[index];
  const sources = current ? keyValues.map((value) => sourceOf(value, current)) : [];
  if (!sources.some(Boolean)) return [];
  const keys: unknown[][] = [];
  for (const later of events.slice(index + 1)) {
    // Another type's field of the same name might not fit the column.
    if (later.type !== current?.type) continue;
    const key = sources.map((source, part) => (source ? source(later) : keyValues[part]));
    if (key.every((value, part) => value !== null && typeof value === typeof keyValues[part])) {
      keys.push(key);
    }
  }
  return keys;
}
