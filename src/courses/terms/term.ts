import { DateTime } from 'luxon';
import { InvalidInput } from '../../event-sourcing/index.js';
import { isBareDate } from '../../fields/index.js';

/** A term's dates are ISO 8601 times in UTC. Each deadline is the first instant that is too late. */
export interface TermFields {
  readonly name: string;
  readonly timeZone: string;
  readonly opensAt: string | null;
  readonly addUntil: string | null;
  readonly dropUntil: string | null;
  readonly withdrawUntil: string | null;
  readonly endsAt: string | null;
  readonly maxCredits: number | null;
}

export interface Term extends TermFields {
  readonly termId: string;
}

type TermDate = 'opensAt' | 'addUntil' | 'dropUntil' | 'withdrawUntil' | 'endsAt';

export const NO_DATES: Omit<TermFields, 'name' | 'timeZone'> = {
  opensAt: null,
  addUntil: null,
  dropUntil: null,
  withdrawUntil: null,
  endsAt: null,
  maxCredits: null,
};

/** Whether a deadline has come. One that is null never does. */
export function isPast(deadline: string | null, at: Date): boolean {
  return deadline !== null && at.getTime() >= Date.parse(deadline);
}

export function hasEnded({ endsAt }: Term, at: Date): boolean {
  return isPast(endsAt, at);
}

/** A time in UTC. A bare date means the start or the end of that day in the zone. */
export function instantOf(text: string, zone: string, edge: 'start' | 'end'): string {
  if (!isBareDate(text)) return new Date(text).toISOString();
  const day = DateTime.fromISO(text, { zone }).plus({ days: edge === 'end' ? 1 : 0 });
  return day.startOf('day').toJSDate().toISOString();
}

/** The term with the wanted fields laid over it. What is left out stays, and null removes. */
export function revised(current: TermFields, wanted: Partial<TermFields>): TermFields {
  const { name = current.name, timeZone = current.timeZone } = wanted;
  const { maxCredits = current.maxCredits } = wanted;
  const dateOf = (field: TermDate): string | null => {
    const text = wanted[field];
    if (text === undefined) return current[field];
    return text && instantOf(text, timeZone, field === 'opensAt' ? 'start' : 'end');
  };
  const term = {
    name,
    timeZone,
    opensAt: dateOf('opensAt'),
    addUntil: dateOf('addUntil'),
    dropUntil: dateOf('dropUntil'),
    withdrawUntil: dateOf('withdrawUntil'),
    endsAt: dateOf('endsAt'),
    maxCredits,
  };
  for (const field of ['addUntil', 'endsAt'] as const) {
    if (term.opensAt && isPast(term[field], new Date(term.opensAt))) {
      throw new InvalidInput([{ field, message: `${field} must be after opensAt` }]);
    }
  }
  // Moved alone, a deadline may pass another: it then just cuts that one short.
  const { dropUntil, withdrawUntil } = wanted.dropUntil && wanted.withdrawUntil ? term : NO_DATES;
  if (dropUntil && withdrawUntil && withdrawUntil < dropUntil) {
    const message = 'withdrawUntil must not be before dropUntil';
    throw new InvalidInput([{ field: 'withdrawUntil', message }]);
  }
  return term;
}
