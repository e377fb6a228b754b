import { isDeepStrictEqual } from 'node:util';
import type { EventClass } from '../events/event-record.js';
import { typesUnder } from '../events/event-types.js';
import { personalOf } from '../events/personal.decorator.js';
import type { Mistakes } from '../kernel/mistakes.js';

/** What a fold or a model is shown in the place of one personal field. */
export interface Fallback {
  readonly eventClass: EventClass;
  readonly field: string;
  readonly value: unknown;
}

/** Bounds the search of one event or state, which runs under the writer lock. */
const MOST_VALUES = 200;
/** A shorter fallback, such as "-", would be found inside any text. */
const SHORTEST_TELLING_TEXT = 5;

export function fallbacksOf(events: readonly EventClass[]): Fallback[] {
  return typesUnder(events).flatMap(({ eventClass }) =>
    personalOf(eventClass).flatMap(({ fallbacks }) =>
      Object.entries(fallbacks).map(([field, value]) => ({ eventClass, field, value })),
    ),
  );
}

/** Warns if a new event holds a fallback that the state holds too. That may be chance, so it never refuses. */
export function warnOfCopies(
  mistakes: Mistakes,
  fallbacks: readonly Fallback[],
  state: unknown,
  events: readonly object[],
): void {
  for (const fallback of fallbacks) {
    const { field, value } = fallback;
    // A value such as null or 0 is common anyway, so it counts only under the field's own name.
    // An empty text is common in states, but rare in events.
    const isCommon = !value || (typeof value !== 'string' && Object.keys(value).length === 0);
    const name = isCommon ? field : undefined;
    const copy = events.find((event) => holds(event, value, value === '' ? undefined : name));
    if (!copy || !holds(state, value, name)) continue;
    mistakes.warn(
      `A new ${copy.constructor.name} holds the fallback of the personal field ${fallback.eventClass.name}.${field}. ` +
        "Folds and models see only fallbacks, so it is not the real value. Store the subject's id, or take the value from a read model.",
    );
  }
}

/** Whether `wanted` is the root or lies within it; with `field`, only under that name. */
function holds(root: unknown, wanted: unknown, field: string | undefined): boolean {
  let budget = MOST_VALUES;
  const search = (value: unknown, name: string | undefined): boolean => {
    if ((field === undefined || name === field) && shows(value, wanted)) return true;
    if (typeof value !== 'object' || value === null) return false;
    if (Symbol.iterator in value) {
      for (const item of value as Iterable<unknown>) {
        if (budget-- <= 0) return false;
        if (search(item, name)) return true;
      }
      return false;
    }
    for (const key in value) {
      if (budget-- <= 0) return false;
      if (search(value[key as never], key)) return true;
    }
    return false;
  };
  return search(root, field);
}

function shows(value: unknown, wanted: unknown): boolean {
  if (typeof wanted === 'object' && wanted !== null) return isDeepStrictEqual(value, wanted);
  const isTelling = typeof wanted === 'string' && wanted.length >= SHORTEST_TELLING_TEXT;
  return isTelling && typeof value === 'string' ? value.includes(wanted) : value === wanted;
}
