import { types } from 'node:util';

function refuse(): never {
  throw new TypeError('Events and fold states are frozen. Make a new value instead.');
}

function blockers(methods: string[]): PropertyDescriptorMap {
  return Object.fromEntries(methods.map((method) => [method, { value: refuse }]));
}

// Object.freeze does not reach the inner slots of these, so their mutators are hidden.
const COLLECTION_BLOCKERS = blockers(['add', 'set', 'delete', 'clear']);
const DATE_BLOCKERS = blockers(
  Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set')),
);

/** Spares most objects the checks of `util.types`, each of which is a call into C++. */
export function isPlain(value: object): boolean {
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** Freezes a value and all that it holds. It stops at what is frozen, so shared parts cost nothing. */
export function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  if (!isPlain(value)) {
    if (ArrayBuffer.isView(value)) return value;
    if (types.isDate(value)) return Object.freeze(Object.defineProperties(value, DATE_BLOCKERS));
    if (types.isMap(value) || types.isSet(value)) {
      Object.freeze(Object.defineProperties(value, COLLECTION_BLOCKERS));
      value.forEach((item: unknown, key: unknown) => deepFreeze([item, key]));
      return value;
    }
  }
  Object.freeze(value);
  for (const item of Array.isArray(value) ? value : Object.values(value)) deepFreeze(item);
  return value;
}
