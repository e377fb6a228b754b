import { UnreadableFile } from '../errors.js';
import { invalid } from './cells.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ](.+))?$/i;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?:[T ](.+))?$/i;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)?$/i;

/** A time with no offset is UTC, so that a file means the same on every machine. */
export function parseDate(value: string, column: string, order?: DateOrder): Date {
  const date = instantOf(value, order);
  if (date) return date;
  throw invalid(column, 'must be a date like 2024-01-31, or a time like 2024-01-31T09:30:00Z');
}

function instantOf(value: string, order?: DateOrder): Date | undefined {
  const [year, month, day, time = '0:00'] = partsOf(value, order);
  const clock = TIME.exec(time);
  if (!year || year === '0000' || !clock) return undefined;
  const [, hour, minute, second, fraction = '0', offset = '+00', offsetMinutes] = clock;
  const two = (digits = '0'): string => digits.padStart(2, '0');
  const calendarDay = `${year}-${two(month)}-${two(day)}`;
  // Date would roll 30 February over into March.
  if (new Date(calendarDay).getUTCDate() !== Number(day)) return undefined;
  const date = new Date(
    `${calendarDay}T${two(hour)}:${minute}:${two(second)}.${fraction}${offset}:${two(offsetMinutes)}`,
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function partsOf(value: string, order?: DateOrder): (string | undefined)[] {
  const yearLast = YEAR_LAST.exec(value);
  if (!yearLast) return YEAR_FIRST.exec(value)?.slice(1) ?? [];
  const [, first, second, year, time] = yearLast;
  return order === 'mdy' ? [year, first, second, time] : [year, second, first, time];
}

/** Learns from all of a file's dates whether 01/02/2024 has its day or its month first. */
export class DateOrderEvidence {
  private readonly seen: Partial<Record<DateOrder | 'either', string>> = {};

  note(value: string, line: number): void {
    const match = YEAR_LAST.exec(value);
    if (!match) return;
    const [first, second] = [Number(match[1]), Number(match[2])];
    if (first === second || (first > 12 && second > 12)) return;
    const fits = first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
    this.seen[fits] ??= `${match[0].slice(0, 30)} on line ${line}`;
  }

  conclude(): DateOrder | undefined {
    const { dmy, mdy, either } = this.seen;
    const fix = 'Write dates like 2024-01-31, or give --date-order dmy or --date-order mdy.';
    if (dmy && mdy) {
      throw new UnreadableFile(`The date ${dmy} has its day first, but ${mdy} its month. ${fix}`);
    }
    if (dmy) return 'dmy';
    if (mdy) return 'mdy';
    if (!either) return undefined;
    throw new UnreadableFile(`The date ${either} may have its day or its month first. ${fix}`);
  }
}
