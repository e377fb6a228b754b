import { type Clock, SystemClock } from '../kernel/clock.js';

// What is kept for a while expires by the database's clock, which all instances share. By their own
// clocks, one instance that is days ahead would delete what the others still rely on.

/** A thousand years. A much longer period would start before the first timestamp. */
const LONGEST_MS = 1_000 * 365 * 24 * 3_600_000;

/** The time of a clock that a test has injected; null where the database's own counts. */
export function injectedTime(clock: Clock): Date | null {
  return clock.constructor === SystemClock ? null : clock.now();
}

/** SQL for the start of a period, given the placeholders of `injectedTime` and of its milliseconds. */
export function retentionStart(time: string, ms: string): string {
  return `(coalesce(${time}::timestamptz, now()) - least(${ms}::float8, ${LONGEST_MS}) * interval '1 millisecond')`;
}
