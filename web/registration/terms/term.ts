import { DateTime } from 'luxon';
import { useAll } from '../../kit/api/reads.js';
import { formatTime } from '../../kit/display/format.js';

export interface Term {
  readonly termId: string;
  readonly name: string;
  readonly timeZone: string;
  readonly opensAt: string | null;
  readonly addUntil: string | null;
  readonly dropUntil: string | null;
  readonly withdrawUntil: string | null;
  readonly endsAt: string | null;
  readonly maxCredits: number | null;
}

/** A term's dates in the order in which they come, with what the pages call them. */
export const DATES = [
  ['opensAt', 'Registration opens'],
  ['addUntil', 'Last time to add'],
  ['dropUntil', 'Last time to drop'],
  ['withdrawUntil', 'Last time to withdraw'],
  ['endsAt', 'Term ends'],
] as const;

export function useTerms(): Term[] {
  return useAll<Term>('/terms').data ?? [];
}

/** Nothing for a course whose term is only a label. */
export function useTerm(termId: string | null | undefined): Term | undefined {
  return useTerms().find((term) => term.termId === termId);
}

/** A deadline at midnight is shown as the minute before: the next day's date would mislead. */
export function formatDeadline(time: string, zone: string | null | undefined): string {
  const { hour, minute } = DateTime.fromISO(time, { zone: zone ?? undefined });
  return formatTime(Date.parse(time) - (hour === 0 && minute === 0 ? 1 : 0), zone);
}

/** A term's dates in words, by label. One that is not set is empty. */
export function describeDates(term: Term): Record<string, string> {
  const dates = DATES.map(([name, label]): [string, string] => {
    const format = name === 'opensAt' ? formatTime : formatDeadline;
    return [label, term[name] ? format(term[name], term.timeZone) : ''];
  });
  return Object.fromEntries(dates);
}

export function isPast(time: string | null | undefined): boolean {
  return time != null && Date.parse(time) <= Date.now();
}

/** For a `datetime-local` field that shows the clock of a zone; by default the browser's. */
export function toZonedInput(time: string | null | undefined, zone?: string): string {
  return time ? DateTime.fromISO(time, { zone }).toFormat("yyyy-MM-dd'T'HH:mm") : '';
}

/** From such a field to ISO 8601. */
export function fromZonedInput(value: string, zone?: string): string | null {
  if (value === '') return null;
  const time = DateTime.fromISO(value, { zone });
  if (time.isValid) return time.toUTC().toISO();
  throw new Error(
    time.invalidReason === 'unsupported zone'
      ? `“${zone}” is no time zone. Pick one from the list, such as Europe/London.`
      : `${value} is no valid time.`,
  );
}
