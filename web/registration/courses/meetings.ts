export const DAYS = {
  mon: 'Monday',
  tue: 'Tuesday',
  wed: 'Wednesday',
  thu: 'Thursday',
  fri: 'Friday',
  sat: 'Saturday',
  sun: 'Sunday',
};
export type Day = keyof typeof DAYS;

/** `start` and `end` are such as "09:00", on the clock of the term's zone. */
export interface Meeting {
  readonly days: readonly Day[];
  readonly start: string;
  readonly end: string;
}

export function formatMeetings(meetings: readonly Meeting[]): string {
  const daysOf = (days: readonly Day[]): string =>
    days.map((day) => DAYS[day].slice(0, 3)).join(', ');
  return meetings.map(({ days, start, end }) => `${daysOf(days)} ${start}–${end}`).join('; ');
}

/** One may start as the other ends. */
export function overlap(one: Meeting, other: Meeting): boolean {
  const shareADay = one.days.some((day) => other.days.includes(day));
  return shareADay && one.start < other.end && other.start < one.end;
}
