import { MAX_WAITLIST, type WantedFields } from '../../courses/index.js';
import { InvalidInput } from '../../event-sourcing/index.js';
import { ID } from '../../fields/index.js';
import type { Row } from '../reading/row-reader.js';
import { credits, invalid, optionalText, wholeNumber } from './cells.js';
import { meetingsInWords, parseMeetings } from './meetings.js';

/** The optional columns of a course whose faults are warnings. */
export const COURSE_COLUMNS = [
  'credits',
  'meetings',
  'days',
  'start_time',
  'end_time',
  'section_of',
  'requires',
  'waitlist_limit',
];

// Each gives undefined for a missing column, which `--update` leaves alone, and null for an empty cell.
const READERS = {
  credits: (row: Row) => credits(row, 'credits'),
  meetings: ({ values: { meetings, days, start_time: start, end_time: end } }: Row) => {
    const hasParts = days !== undefined && start !== undefined && end !== undefined;
    const text = meetings || (hasParts ? `${days} ${start}-${end}` : meetings);
    return text === undefined ? undefined : parseMeetings(text);
  },
  section_of: (row: Row) => sectionName(row, 'section_of'),
  requires: (row: Row) => sectionName(row, 'requires'),
  waitlist_limit: (row: Row) => {
    const cell = optionalText(row, 'waitlist_limit');
    const limit = typeof cell === 'string' ? wholeNumber(row, 'waitlist_limit') : cell;
    if (!limit || (Number.isInteger(limit) && limit <= MAX_WAITLIST)) return limit;
    throw invalid('waitlist_limit', `must be a whole number from 0 to ${MAX_WAITLIST}`);
  },
};

/** Each of those columns as it is read, in words. */
export const DESCRIBE_COURSE: Record<string, (row: Row) => string | undefined> = Object.fromEntries(
  Object.entries(READERS).map(([column, read]) => [
    column,
    (row: Row) => {
      const value = read(row);
      if (Array.isArray(value)) return meetingsInWords(value);
      return value === undefined ? undefined : String(value ?? '');
    },
  ]),
);

/** The fields that a row gives a course, without those that cannot be read. */
export function courseFields(row: Row): WantedFields {
  const readable = <Value>(read: (row: Row) => Value): Value | undefined => {
    try {
      return read(row);
    } catch (error) {
      if (error instanceof InvalidInput) return undefined;
      throw error;
    }
  };
  return {
    credits: readable(READERS.credits),
    meetings: readable(READERS.meetings),
    sectionOf: readable(READERS.section_of),
    requires: readable(READERS.requires),
    waitlistLimit: readable(READERS.waitlist_limit),
  };
}

function sectionName(row: Row, column: string): string | null | undefined {
  const name = optionalText(row, column);
  if (!name || (name.length <= ID.maxLength && !/[\0\p{Surrogate}]/u.test(name))) return name;
  throw invalid(column, `must be text of up to ${ID.maxLength} characters`);
}
