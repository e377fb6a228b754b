import { types } from 'node:util';
import { isPlain } from '../../events/deep-freeze.js';

const SLOT_BYTES = 8;
const OBJECT_BYTES = 48;
/** Most states are tiny, and tracking their objects would cost more than walking them. */
const UNTRACKED_OBJECTS = 32;

/** Roughly the memory that a value holds. It cannot see into closures and `#private` fields. */
export function sizeOf(root: unknown): number {
  if (typeof root !== 'object' || root === null) return sizeOfPrimitive(root);
  const pending: object[] = [root];
  let bytes = 0;
  let seen: Set<object> | undefined;
  const add = (value: unknown): void => {
    if (typeof value === 'object' && value !== null) pending.push(value);
    else bytes += sizeOfPrimitive(value);
  };
  const addFields = (value: object): void => {
    for (const key in value) {
      bytes += key.length;
      add(value[key as never]);
    }
  };
  for (let count = 0, value; (value = pending.pop()); count++) {
    if (count > UNTRACKED_OBJECTS) {
      if ((seen ??= new Set()).has(value)) continue;
      seen.add(value);
    }
    bytes += OBJECT_BYTES;
    if (Array.isArray(value)) value.forEach(add);
    else if (isPlain(value)) addFields(value);
    else if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) bytes += value.byteLength;
    else if (types.isSet(value)) value.forEach(add);
    else if (types.isMap(value)) value.forEach((item, key) => (add(item), add(key)));
    else addFields(value);
  }
  return bytes;
}

function sizeOfPrimitive(value: unknown): number {
  return typeof value === 'string' ? 3 * SLOT_BYTES + 2 * value.length : SLOT_BYTES;
}
