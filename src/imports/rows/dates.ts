import { DateTime, Info } from 'luxon';
import { UnreadableFile } from '../errors.js';
import { invalid } from './cells.js';

/** The ways to read 01/02/2024. */
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
/** Day first, or month first. */
export type DateOrder = (typeof DATE_ORDERS)[number];

const THEN_TIME = String.raw`(?:(?:T|,? (?:at )?)(?<time>.+))?$`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const pattern = (date: string): RegExp => new RegExp(`^${date}${THEN_TIME}`, 'i');

const YEAR_LAST = pattern(String.raw`(?<first>\d\d?)[-/.] ?(?<second>\d\d?)[-/.] ?${YEAR}`);
const FORMS = [
  pattern(String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)`),
  YEAR_LAST,
  pattern(`${WEEKDAY}${DAY}[- /]?${MONTH},?[- /]?${YEAR}`),
  pattern(`${WEEKDAY}${MONTH}[- ]${DAY},?[- ]${YEAR}`),
  pattern(String.raw`(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)`),
];
const TIME =
  /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.? ?m\.?)? ?(?:(Z|UTC|GMT)|([+-]\d\d)(?::?(\d\d))?)?$/i;
const MONTHS = Info.months('long', { locale: 'en' }).map((month) => month.toLowerCase());
/** As in POSIX, the years 69 to 99 are 1969 to 1999. */
const LAST_SHORT_YEAR = 68;

/** A time with no offset is in `zone`, or else UTC, so that a file means the same on every machine. */
export function parseDate(value: string, column: string, order?: DateOrder, zone?: string): Date {
  const parts = partsOf(value);
  if (parts?.first && !order && Number(parts.first) !== Number(parts.second)) {
    throw invalid(column, 'may have its day or month first: write 2024-01-31, or give the order');
  }
  const date = parts && instantOf(parts, order, zone);
  if (date) return date;
  if (/^\d{5}([.,]\d+)?$/.test(value)) {
    throw invalid(column, "is a spreadsheet's number of a day: format the column like 2024-01-31");
  }
  throw invalid(column, 'must be a date like 2024-01-31, or a time like 2024-01-31T09:30:00Z');
}

type Parts = Readonly<Record<string, string | undefined>>;

function partsOf(value: string): Parts | undefined {
  const text = value.normalize('NFKC').replace(/\s+/g, ' ');
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

function instantOf(parts: Parts, order?: DateOrder, zone?: string): Date | undefined {
  const clock = TIME.exec(parts.time ?? '0:00');
  const calendarDay = calendarDayOf(parts, order);
  if (!clock || !calendarDay) return undefined;
  const [, hours, minute, second, fraction = '0', half, utc, offset, offsetMinutes] = clock;
  if (half ? Number(hours) < 1 || Number(hours) > 12 : minute === undefined) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const local = `${calendarDay}T${two(hour)}:${two(minute)}:${two(second)}.${fraction}`;
  const date =
    zone && !utc && !offset
      ? DateTime.fromISO(local, { zone }).toJSDate()
      : new Date(`${local}${offset ?? '+00'}:${two(offsetMinutes)}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function calendarDayOf(parts: Parts, order?: DateOrder): string | undefined {
  const { first, second, year = '' } = parts;
  const { day = order === 'mdy' ? second : first } = parts;
  const { month = (order === 'mdy' ? first : second) ?? '' } = parts;
  const number =
    Number(month) || MONTHS.findIndex((one) => one.startsWith(month.toLowerCase())) + 1;
  const century = year.length === 4 ? '' : Number(year) > LAST_SHORT_YEAR ? '19' : '20';
  const calendarDay = `${century}${year}-${two(number)}-${two(day)}`;
  // Date would roll 30 February over into March.
  const exists = year !== '0000' && new Date(calendarDay).getUTCDate() === Number(day);
  return exists ? calendarDay : undefined;
}

function two(digits: string | number = 0): string {
  return String(digits).padStart(2, '0');
}

type Seen = Partial<Record<DateOrder | 'either', string>>;

/** Learns from all of a file's dates whether 01/02/2024 has its day or its month first. */
export class DateOrderEvidence {
  private readonly seen: Seen = {};
  /** Looser forms, such as 12/6/26, never stop a file: where they are in doubt, the row is refused. */
  private readonly hinted: Seen = {};

  add(value: string, line: number): void {
    const parts = /^\d{4}/.test(value) ? undefined : partsOf(value);
    // 24-01-15 may well have its year first, so it tells nothing.
    if (!parts?.first || /^\d\d-\d\d-\d\d(?!\d)/.test(value)) return;
    const [first, second] = [Number(parts.first), Number(parts.second)];
    if (first === second || (first > 12 && second > 12)) return;
    const fits = first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
    const isPlain = /^\d\d?[-/.]\d\d?[-/.]\d{4}(?:$|[T ].)/i.test(value);
    (isPlain ? this.seen : this.hinted)[fits] ??= `${value.slice(0, 30)} on line ${line}`;
  }

  conclude(): DateOrder | undefined {
    const { dmy, mdy, either } = this.seen;
    const advice = 'Write dates like 2024-01-31, or give --date-order dmy or --date-order mdy.';
    const inDoubt = (fault: string): Error =>
      new UnreadableFile(fault, { option: 'dateOrder', advice });
    if (dmy && mdy) throw inDoubt(`The date ${dmy} has its day first, but ${mdy} its month.`);
    if (dmy || mdy) return dmy ? 'dmy' : 'mdy';
    const hints = DATE_ORDERS.filter((order) => this.hinted[order]);
    if (hints.length === 1) return hints[0];
    if (either) throw inDoubt(`The date ${either} may have its day or its month first.`);
    return undefined;
  }
}
