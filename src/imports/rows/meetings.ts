import { MAX_MEETINGS, type Meeting, type Weekday, WEEKDAYS } from '../../courses/index.js';
import { invalid } from './cells.js';

/** As timetables write them. R is Thursday and U is Sunday. */
const DAY_NAMES: Record<Weekday, string> = {
  mon: 'mondays?|mon|mo|m',
  thu: 'thursdays?|thurs?|thu|th|r',
  tue: 'tuesdays?|tues?|tu|t',
  wed: 'wednesdays?|weds?|we|w',
  fri: 'fridays?|fri|fr|f',
  sun: 'sundays?|sun|su|u',
  sat: 'saturdays?|sat|sa|s',
};
const DAY = new RegExp(
  Object.entries(DAY_NAMES)
    .map(([day, names]) => `(?<${day}>${names})`)
    .join('|'),
  'g',
);
const CLOCK = String.raw`(\d\d?)(?:[:.h]?([0-5]\d))?(?::00)?h? ?(?:([ap])(?:\.? ?m\.?)?(?![a-z]))?`;
const SPAN = new RegExp(`${CLOCK} ?(?:-|to) ?${CLOCK}`, 'g');
const FILLER = /\b(?:and|every|at|from)\b|[\s,;:/|&+.@()]/g;
const NONE = /^(?:tba|tbd|arr|arranged|online|async|asynchronous|none|n\/a|-| )*$/;
const [NOON, DAY_END] = [12 * 60, 24 * 60];
const LONGEST_INFERRED = 8 * 60;

const fault = (problem: string): Error => invalid('meetings', problem);
const unreadable = (): Error => fault('must be days and times, like "MWF 9:00-9:50; Thu 2-4pm"');

/** Reads weekly meetings as people type them. It refuses what could mean two things. */
export function parseMeetings(cell: string): Meeting[] {
  const text = cell
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/\p{Pd}/gu, '-')
    .replace(/\s+/g, ' ')
    .replaceAll('noon', '12pm');
  if (NONE.test(text)) return [];
  const spans = [...text.matchAll(SPAN)];
  const between = text.replace(SPAN, '\n').split('\n').map(daysOf);
  // The days stand all before their times, or all after them.
  const spare = between[0]?.length === 0 ? between.shift() : between.pop();
  if (spans.length === 0 || spans.length > MAX_MEETINGS || spare?.length !== 0) throw unreadable();
  let days: Weekday[] = [];
  return spans.map((span, index) => {
    if (between[index]?.length) days = between[index];
    if (days.length === 0) throw unreadable();
    return { days, ...timesOf(span) };
  });
}

/** Meetings in the one spelling that a preview shows. */
export function meetingsInWords(meetings: readonly Meeting[]): string {
  return meetings.map(({ days, start, end }) => `${days.join(' ')} ${start}-${end}`).join('; ');
}

function daysOf(typed: string): Weekday[] {
  const text = typed.replace(/\b(?:to|through|thru)\b/g, '~').replace(FILLER, ' ');
  const named = [...text.matchAll(DAY)].map(({ groups }) =>
    WEEKDAYS.findIndex((day) => groups?.[day]),
  );
  const rest = text.replace(DAY, 'x').replaceAll(' ', '').replace(/^-|-$/g, '');
  const [first = 0, last = 0] = named;
  if (rest === 'x~x' || rest === 'x-x') {
    // "Mon-Wed" and "T-Th" are written both for two days and for three.
    const isClear = rest === 'x~x' || last - first === 1 || (first === 0 && last >= 4);
    if (!isClear || last < first) throw fault('may mean two days or a range: list each day');
    return WEEKDAYS.slice(first, last + 1);
  }
  if (!/^(?:x*|x(?:-x){2,})$/.test(rest)) throw unreadable();
  return WEEKDAYS.filter((_, index) => named.includes(index));
}

function timesOf(span: RegExpMatchArray): Pick<Meeting, 'start' | 'end'> {
  const [, fromHour = '', fromMinute, fromHalf, toHour = '', toMinute, toHalf] = span;
  let start = minutesOf(fromHour, fromMinute, fromHalf);
  let end = minutesOf(toHour, toMinute, toHalf);
  const isEarly = start < 6 * 60 || (start < 8 * 60 && !fromHour.startsWith('0'));
  if (!fromHalf && !toHalf && isEarly) {
    throw fault('may be in the morning or later: add am or pm, or write 13:30');
  }
  if (!fromHalf && toHalf === 'p' && start + NOON < end) start += NOON;
  if (!toHalf && end < start && end + NOON - start <= LONGEST_INFERRED) end += NOON;
  if (end <= start || end > DAY_END) throw fault('must end after they start, on the same day');
  return { start: clockOf(start), end: clockOf(end) };
}

function minutesOf(hour: string, minute = '0', half?: string): number {
  if (!half || Number(hour) > 12) return Number(hour) * 60 + Number(minute);
  return (Number(hour) % 12) * 60 + Number(minute) + (half === 'p' ? NOON : 0);
}

function clockOf(minutes: number): string {
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, '0')).join(':');
}
