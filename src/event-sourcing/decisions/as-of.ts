import { types } from 'node:util';
import type { EventHeader } from '../events/event-record.js';
import { invalid } from '../kernel/refusals.js';
import { checkCount } from '../store/reads/event-reader.js';

/** A point in the past. An event counts if it passes every field that is given. */
export interface AsOf {
  /** Up to and including this position. */
  readonly position?: number;
  /** Only events recorded at or before this time. */
  readonly time?: Date;
  /** Only events that happened at or before this time: by their `occurredAt`, or else `recordedAt`. */
  readonly occurredAt?: Date;
}

/** A point that is not understood would give the present state, as if it were the past one. */
export function checkAsOf(asOf: AsOf): void {
  if (typeof asOf !== 'object' || types.isDate(asOf)) {
    throw invalid('asOf', 'must be { position }, { time } or { occurredAt }');
  }
  checkCount(asOf.position ?? 0, 'position');
  for (const field of ['time', 'occurredAt'] as const) {
    if (asOf[field] && Number.isNaN(Number(asOf[field]))) {
      throw invalid(field, 'must be a valid Date');
    }
  }
}

export function isWithin({ position, time, occurredAt }: AsOf, event: EventHeader): boolean {
  if (event.position > (position ?? Infinity) || (time && event.recordedAt > time)) return false;
  return !occurredAt || (event.occurredAt ?? event.recordedAt) <= occurredAt;
}
