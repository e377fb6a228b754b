import { fromJson, toJson } from '../../../events/json-codec.js';
import type { JsonValue } from '../../../events/event-record.js';
import { valueTypeOf } from '../../../events/value-types.js';
import type { Model } from '../model.js';

// All that a snapshot stores of a model passes through these two functions.

/** The model's own fields, as text. It throws if they would not read back the same. */
export function encodeState(model: Model): string {
  assertNoPrivateNames(model);
  const fields = Object.entries(model);
  const json = toJson(fields, 'state');
  for (const [name, value] of fields) assertKeepsItsClass(value, name);
  return JSON.stringify(json);
}

/** Replaces the model's fields. If the text is not a state, it throws and changes nothing. */
export function restoreState(model: Model, text: string): void {
  const fields = Object.fromEntries(fromJson(JSON.parse(text) as JsonValue) as [string, unknown][]);
  for (const name of Object.keys(model)) if (!(name in fields)) Reflect.deleteProperty(model, name);
  Object.assign(model, fields);
}

function assertNoPrivateNames(model: Model): void {
  let type: unknown = model.constructor;
  for (; typeof type === 'function'; type = Reflect.getPrototypeOf(type)) {
    const name = /\bthis\.(#[\w$]+)\b(?!\()/.exec(Function.prototype.toString.call(type))?.[1];
    if (name) throw new TypeError(`${name} is hidden from snapshots. Make it a "private" field.`);
  }
}

function assertKeepsItsClass(value: unknown, path: string): void {
  if (typeof value !== 'object' || value === null || valueTypeOf(value.constructor)) return;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === 'Date' || kind === 'Uint8Array') return;
  const type = (value.constructor as { name: string } | undefined)?.name;
  if (type !== kind) {
    throw new TypeError(
      `${path} would lose its class (${type ?? 'none'}). Use plain data or a value object.`,
    );
  }
  const items = kind === 'Object' ? Object.values(value) : (value as Iterable<unknown>);
  for (const item of items) assertKeepsItsClass(item, path);
}
