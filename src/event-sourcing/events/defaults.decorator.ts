import type { JsonObject, JsonValue } from './event-record.js';
import { fromJson, toJson } from './json-codec.js';

const DEFAULTS = Symbol('rollbook.defaults');
const resolved = new Map<unknown, readonly (readonly [field: string, value: JsonValue])[]>();

/**
 * Gives values to the fields that an event, a command or a query leaves `undefined`. They also
 * reach messages that are made without their constructor: from JSON, or from what was stored
 * before. The buses fill them in before guards and validation, and an event is stored with them.
 */
export function Defaults<Message extends object>(
  values: Partial<NoInfer<Message>>,
): (messageClass: abstract new (...args: never[]) => Message) => void {
  if (typeof values !== 'object') {
    throw new TypeError("@Defaults needs its values, as in @Defaults({ currency: 'EUR' }).");
  }
  return (messageClass) => declareDefaults(messageClass, values);
}

/** They are kept as JSON, so that no two messages share a list or a date. */
export function declareDefaults(messageClass: { readonly name: string }, values: object): void {
  const all = Object.fromEntries(defaultsOf(messageClass));
  for (const [field, value] of Object.entries(values)) {
    all[field] = toJson(value, `The default of ${messageClass.name}.${field}`);
  }
  Reflect.defineMetadata(DEFAULTS, all, messageClass);
  resolved.clear();
}

/** Those of a class and its ancestors. A class with none costs one look-up. */
export function defaultsOf(messageClass: unknown): readonly (readonly [string, JsonValue])[] {
  let found = resolved.get(messageClass);
  if (!found) {
    const own: unknown =
      typeof messageClass === 'function' && Reflect.getMetadata(DEFAULTS, messageClass);
    resolved.set(messageClass, (found = Object.entries((own || {}) as JsonObject)));
  }
  return found;
}

/** Fills the message in, or a copy of it if it is frozen. `fields` limits it to some of them. */
export function withDefaults<Message extends object>(
  message: Message,
  fields?: { has(field: string): boolean },
): Message {
  let filled = message;
  for (const [field, json] of defaultsOf((message as Message | undefined)?.constructor)) {
    if (Reflect.get(message, field) !== undefined || fields?.has(field) === false) continue;
    if (!Object.isExtensible(filled)) {
      filled = Object.assign(Object.create(Reflect.getPrototypeOf(message)) as Message, message);
    }
    Reflect.set(filled, field, fromJson(json));
  }
  return filled;
}
