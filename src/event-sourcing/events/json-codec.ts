import { invalid } from '../kernel/refusals.js';
import type { JsonObject, JsonValue } from './event-record.js';
import { LIMITS } from './limits.js';
import { checkStorable } from './storable-text.js';
import { reviveValue, valueTypeOf } from './value-types.js';

// What JSON lacks is stored as an object whose one key starts with "$". A user's own key that
// starts with "$" gains a second one, so the two never meet.
const REVIVERS: Record<string, (content: JsonValue) => unknown> = {
  $date: (content) => new Date(content as string),
  $bigint: (content) => BigInt(content as string),
  $number: (content) => Number(content),
  $undefined: () => undefined,
  $bytes: (content) => Buffer.from(content as string, 'base64'),
  $set: (content) => new Set(fromJson(content) as unknown[]),
  $map: (content) => new Map(fromJson(content) as [unknown, unknown][]),
  $value: (content) => reviveValue(...(fromJson(content) as [string, unknown])),
  // Read with no key, a sealed field is its fallback.
  $personal: (content) => fromJson((content as JsonObject).fallback as JsonValue),
};

/** Turns a value into JSON that {@link fromJson} restores. `path` names the value in errors. */
export function toJson(value: unknown, path: string, depth = 0): JsonValue {
  switch (typeof value) {
    case 'string':
      return checkStorable(value, path);
    case 'boolean':
      return value;
    case 'number':
      // Adding zero turns -0 into 0, as JSON does.
      return Number.isFinite(value) ? value + 0 : { $number: String(value) };
    case 'bigint':
      return { $bigint: value.toString() };
    case 'undefined':
      return { $undefined: true };
    case 'object':
      return value === null ? null : objectToJson(value, path, depth + 1);
    default:
      throw new TypeError(`${path} is a ${typeof value}, which cannot be stored.`);
  }
}

function objectToJson(value: object, path: string, depth: number): JsonValue {
  if (depth > LIMITS.depth) {
    throw invalid(path, `is nested more than ${LIMITS.depth} levels deep, or refers to itself`);
  }
  if (Array.isArray(value)) {
    return Array.from(value, (item, index) => toJson(item, `${path}.${index}`, depth));
  }
  // The built-in tag also recognises values made in another realm, as test runners make them.
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  switch (kind) {
    case 'Object': {
      const type = valueTypeOf(value.constructor);
      if (!type) return fieldsToJson(value, path, depth);
      return { $value: [type.name, toJson(type.contentOf(value), path, depth)] };
    }
    case 'Date':
      if (Number.isNaN((value as Date).getTime())) throw invalid(path, 'is not a valid date');
      return { $date: (value as Date).toISOString() };
    case 'Uint8Array':
      return { $bytes: Buffer.from(value as Uint8Array).toString('base64') };
    case 'Set':
      return { $set: toJson([...(value as Set<unknown>)], path, depth - 1) };
    case 'Map':
      return { $map: toJson([...(value as Map<unknown, unknown>)], path, depth - 1) };
    default:
      throw new TypeError(`${path} is a ${kind}, which cannot be stored. Use a custom serializer.`);
  }
}

/** The own fields of an object. One that is `undefined` is left out, and so reads back the same. */
export function fieldsToJson(value: object, path = '', depth = 0): JsonObject {
  const json: JsonObject = {};
  for (const key of Object.keys(value)) {
    const field: unknown = value[key as keyof object];
    if (field === undefined) continue;
    const fieldPath = path ? `${path}.${key}` : key;
    if (key === '__proto__') throw invalid(fieldPath, 'is not allowed as a field name');
    checkStorable(key, path || 'a field name');
    json[key.startsWith('$') ? `$${key}` : key] = toJson(field, fieldPath, depth);
  }
  return json;
}

export function fromJson(json: JsonValue): unknown {
  if (typeof json !== 'object' || json === null) return json;
  return Array.isArray(json) ? json.map(fromJson) : reviveInto({}, json);
}

/** Sets the stored fields on `target` and returns it, unless `json` stands for a special value. */
export function reviveInto(target: object, json: JsonObject): unknown {
  const fields = target as Record<string, unknown>;
  for (const key of Object.keys(json)) {
    const content = json[key] as JsonValue;
    if (!key.startsWith('$')) {
      if (key !== '__proto__') fields[key] = fromJson(content);
    } else if (key.startsWith('$$')) {
      fields[key.slice(1)] = fromJson(content);
    } else {
      const revive = REVIVERS[key];
      if (!revive) throw new Error(`A stored value has the marker "${key}", which is not known.`);
      return revive(content);
    }
  }
  return target;
}
