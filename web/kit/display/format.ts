// Sentences are in English; the browser's own English, if it has one, decides the order of a date.
const LOCALE = navigator.languages.find((language) => /^en(-[A-Z]{2})?$/.test(language)) ?? 'en-GB';

const numbers = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2 });
const MINUTES = { dateStyle: 'medium', timeStyle: 'short' } as const;
const minutes = new Intl.DateTimeFormat(LOCALE, MINUTES);
const seconds = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'medium' });
const clock = new Intl.DateTimeFormat(LOCALE, { timeStyle: 'medium' });
const days = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeZone: 'UTC' });

/** The browser's time zone. */
export const OWN_ZONE = minutes.resolvedOptions().timeZone;

type Time = string | number;

export const formatNumber = (value: number): string => numbers.format(value);
export const formatExactTime = (time: Time): string => seconds.format(new Date(time));
export const formatClock = (time: Time): string => clock.format(new Date(time));
export const formatDay = (day: Time): string => days.format(new Date(day));

/** On the browser's clock, or on that of a zone, which is then named. */
export function formatTime(time: Time, timeZone?: string | null): string {
  const date = new Date(time);
  if (!timeZone) return minutes.format(date);
  const name = new Intl.DateTimeFormat(LOCALE, { timeZone, timeZoneName: 'short' })
    .formatToParts(date)
    .find(({ type }) => type === 'timeZoneName');
  return `${date.toLocaleString(LOCALE, { ...MINUTES, timeZone })} ${name?.value}`;
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rounds down, so that a deadline never seems further off than it is. */
export function formatDuration(milliseconds: number): string {
  const total = Math.max(0, Math.floor(milliseconds / 1000));
  if (total < 120) return countOf(total, 'second');
  if (total < 7200) return countOf(Math.floor(total / 60), 'minute');
  if (total < 172_800) return countOf(Math.floor(total / 3600), 'hour');
  return countOf(Math.floor(total / 86_400), 'day');
}

/** A name in code, such as `inline-projector`, as words. */
export function inWords(name: string): string {
  return name.replace(/[-_.]/g, ' ').replace(/^./, (first) => first.toUpperCase());
}

/** From the local time of a `datetime-local` field to ISO 8601. */
export function fromLocalInput(value: string): string | undefined {
  return value === '' ? undefined : new Date(value).toISOString();
}

export function toLocalInput(time: string | null): string {
  const date = new Date(time ?? NaN);
  if (Number.isNaN(date.getTime())) return '';
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}
