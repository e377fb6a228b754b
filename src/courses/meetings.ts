import { rule } from '../fields/index.js';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];
export const MAX_MEETINGS = 20;

/** A weekly slot. Its times are `HH:MM` on the term's own clock, so summer time moves nothing. */
export interface Meeting {
  readonly days: readonly Weekday[];
  readonly start: string;
  readonly end: string;
}

/** Whether two courses ever meet at once. One may start as the other ends. */
export function overlap(ones: readonly Meeting[], others: readonly Meeting[]): boolean {
  return ones.some((one) =>
    others.some(
      (other) =>
        one.start < other.end &&
        other.start < one.end &&
        one.days.some((day) => other.days.includes(day)),
    ),
  );
}

/** The one spelling of each meeting, so that equal ones compare as equal. */
export function tidyMeetings(meetings: readonly Meeting[]): Meeting[] {
  return meetings.map(({ days, start, end }) => ({
    days: WEEKDAYS.filter((day) => days.includes(day)),
    start,
    end,
  }));
}

/** A list of {@link Meeting}s. */
export function IsMeetings(): PropertyDecorator {
  return rule('isMeetings', (value) => {
    if (!Array.isArray(value) || value.length > MAX_MEETINGS) {
      return `must be a list of up to ${MAX_MEETINGS} meetings`;
    }
    const index = value.findIndex(faultOf);
    return index < 0 ? undefined : `has a fault in meeting ${index + 1}: ${faultOf(value[index])}`;
  });
}

function faultOf(meeting: unknown): string | undefined {
  const { days, start, end, ...rest } = Object(meeting) as Record<string, unknown>;
  if (typeof meeting !== 'object' || Object.keys(rest).length > 0) {
    return 'it must have days, start and end, and nothing else';
  }
  if (!Array.isArray(days) || days.length === 0 || !days.every(isWeekday)) {
    return `days must list one or more of ${WEEKDAYS.join(', ')}`;
  }
  if (!isTimeOfDay(start) || !isTimeOfDay(end)) return 'start and end must be times like 09:30';
  return start < end ? undefined : 'end must be after start, on the same day';
}

function isWeekday(value: unknown): boolean {
  return WEEKDAYS.includes(value as Weekday);
}

function isTimeOfDay(value: unknown): value is string {
  return typeof value === 'string' && /^(([01]\d|2[0-3]):[0-5]\d|24:00)$/.test(value);
}
