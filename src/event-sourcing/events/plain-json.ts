import type { JsonValue } from './event-record.js';

function plain(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  // The built-in tag also recognises values made in another realm.
  const kind = typeof value === 'object' && Object.prototype.toString.call(value);
  const isCollection = kind === '[object Set]' || kind === '[object Map]';
  return isCollection ? [...(value as Iterable<unknown>)] : value;
}

/** JSON for other systems, which know none of the store's markers. Dates and bigints become text. */
export function plainJson(value: unknown): JsonValue {
  return JSON.parse(JSON.stringify(value, plain) ?? 'null') as JsonValue;
}
