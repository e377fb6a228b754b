import { AsyncContext } from '@nestjs/cqrs';
import type { JsonObject, JsonValue } from './event-record.js';
import type { EventSerializer, EventType } from './event-types.js';
import { fieldsToJson, toJson } from './json-codec.js';
import { tagOf } from './tags.js';
import { type PersonalDeclaration, personalOf } from './personal.decorator.js';

/** A stored field that must be sealed. */
export interface PersonalField {
  readonly field: string;
  readonly subject: string;
  readonly fallback: JsonValue;
}

const PROBE = '\0personal';
const probed = new WeakSet<EventType>();

/**
 * Which fields of `data`, the stored form of a message, are personal. One that equals its fallback
 * tells nothing, and is left as it is.
 */
export function personalFieldsOf(
  message: object,
  data: JsonObject,
  serializer?: EventSerializer,
): PersonalField[] | undefined {
  const declarations = personalOf(message.constructor);
  if (declarations.length === 0) return undefined;
  const { name } = message.constructor;
  const fields: PersonalField[] = [];
  for (const declaration of declarations) {
    const { kind, idField } = declaration;
    const id: unknown = Reflect.get(message, idField);
    for (const [field, fallback] of storedFallbacks(message, data, declaration, serializer)) {
      const value = data[field];
      if (value === undefined || isSame(value, fallback)) continue;
      if (id === undefined || id === null) {
        throw new TypeError(
          `${name} holds personal data, so it needs its ${idField} to be stored.`,
        );
      }
      if (fields.some((other) => other.field === field)) {
        throw new TypeError(`The serializer of ${name} mixes two subjects' data in "${field}".`);
      }
      fields.push({ field, subject: tagOf(kind, id), fallback });
    }
  }
  return fields.length > 0 ? fields : undefined;
}

export function withFallbacks(data: JsonObject, fields: readonly PersonalField[] = []): JsonObject {
  const masked = { ...data };
  AsyncContext.merge(data, masked);
  for (const { field, fallback } of fields) masked[field] = fallback;
  return masked;
}

/** A tag can never be erased. Each class is tried once, with a text that can be recognised. */
export function assertTagsAreImpersonal(event: object, type: EventType): void {
  if (probed.has(type)) return;
  const fields = personalOf(type.eventClass).flatMap(({ fallbacks }) => Object.keys(fallbacks));
  const probe = copyOf(event, Object.fromEntries(fields.map((field) => [field, PROBE])));
  const shows = (read: (event: object) => unknown): boolean => {
    try {
      return String(read(probe)).toLowerCase().includes(PROBE);
    } catch {
      return false;
    }
  };
  const [tag] = type.tags.find(([, read]) => shows(read)) ?? [];
  if (tag !== undefined) {
    throw new TypeError(
      `The tag "${tag}" of event "${type.name}" would hold personal data. Tag a keyed hash of it.`,
    );
  }
  probed.add(type);
}

/** A serializer may rename and combine fields, so what it makes of the fallbacks shows which are which. */
function storedFallbacks(
  message: object,
  data: JsonObject,
  { fallbacks }: PersonalDeclaration,
  serializer: EventSerializer | undefined,
): [string, JsonValue][] {
  if (!serializer) {
    return Object.entries(fallbacks).map(([field, fallback]) => [
      field.startsWith('$') ? `$${field}` : field,
      toJson(fallback, field),
    ]);
  }
  const masked = fieldsToJson(serializer.serialize(copyOf(message, fallbacks)));
  return Object.keys(data).map((field) => [
    field,
    Object.hasOwn(masked, field) ? (masked[field] as JsonValue) : toJson(undefined, field),
  ]);
}

function copyOf(message: object, values: object): object {
  return Object.assign(Object.create(Reflect.getPrototypeOf(message)) as object, message, values);
}

function isSame(one: JsonValue, other: JsonValue): boolean {
  return typeof one === 'object' ? JSON.stringify(one) === JSON.stringify(other) : one === other;
}
