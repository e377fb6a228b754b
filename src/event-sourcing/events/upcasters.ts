import { isSynchronous, isThenable, rule } from '../kernel/option-rules.js';
import type { EventData } from './event-types.js';

export const UPCASTERS = rule(
  'an object with a function, not async, for each older version',
  (value) => typeof value === 'object' && Object.values(value as object).every(isSynchronous),
);

/** An upcaster that no stored version can reach means that `version` was not raised. */
export function idleUpcasters(subject: string, version: number, upcasters: object = {}): string[] {
  return Object.keys(upcasters)
    .filter((from) => !(Number(from) >= 1 && Number(from) < version))
    .map(
      (from) =>
        `${subject} is at version ${version}, so its upcaster "${from}" never runs. ` +
        'Raise "version", and list each upcaster under the version that it reads.',
    );
}

/** What an upcaster or a serializer gave. Anything but an object would read as one with no fields. */
export function checkFields<Fields extends object = EventData>(
  fields: Fields,
  role: 'An upcaster' | 'The serializer',
  name: string,
): Fields {
  if (isThenable(fields)) {
    Promise.resolve(fields).catch(() => undefined);
    throw new TypeError(`${role} of "${name}" must be synchronous.`);
  }
  if (typeof fields === 'object' && fields !== null) return fields;
  throw new TypeError(`${role} of "${name}" must return an object, not ${typeof fields}.`);
}
