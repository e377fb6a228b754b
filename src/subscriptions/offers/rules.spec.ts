import { SeatOffered, WaitlistLeft } from '../events.js';
import { scheduleExpiry } from './deadline.js';
import { expireOffer, offerSeats } from './rules.js';

const now = new Date('2030-01-01T00:00:00Z');
const inSeconds = (seconds: number) => new Date(+now + seconds * 1000);
const always = { opensAt: null, closesAt: null, ended: null };
const course = (fields: object = {}) => ({
  capacity: 2,
  term: null,
  enrolment: always,
  taken: 0,
  line: { offers: [], waiting: ['ada', 'bob', 'cy'] },
  ...fields,
});
const offered = (studentId: string, seconds = 60) => [
  new SeatOffered(studentId, 'maths', inSeconds(seconds).toISOString()),
  scheduleExpiry(studentId, 'maths', inSeconds(seconds)),
];
const offer = (names: string[], fields?: object, withdrawn?: string) =>
  offerSeats(
    'maths',
    course(fields),
    new Map(names.map((name) => [name, name === withdrawn ? 'withdrawn' : 'registered'])),
    { now, seconds: 60 },
  );

describe('offering seats', () => {
  it('goes down the line as far as the seats reach, and sets each deadline', () => {
    expect(offer(['cy', 'bob', 'ada'])).toEqual([...offered('ada'), ...offered('bob')]);
  });

  it('offers nothing to a candidate who is not first in line', () => {
    expect(offer(['bob'])).toEqual([]);
  });

  it('offers nothing once the capacity has been lowered again', () => {
    expect(offer(['ada'], { capacity: 1, taken: 1 })).toEqual([]);
  });

  it('passes over a student who has withdrawn, and names the next', () => {
    expect(offer(['ada'], { capacity: 1 }, 'ada')).toEqual([
      new WaitlistLeft('ada', 'maths', 'waiting', 'student_withdrawn'),
      expect.objectContaining({ command: expect.objectContaining({ studentIds: ['bob'] }) }),
    ]);
  });

  it('holds no seat beyond the closing of enrolment', () => {
    const closingIn = (seconds: number) => ({
      capacity: 1,
      enrolment: { ...always, closesAt: inSeconds(seconds).toISOString() },
    });
    expect(offer(['ada'], closingIn(5))).toEqual(offered('ada', 5));
    expect(offer(['ada'], closingIn(0))).toEqual([]);
  });
});

describe("an offer's deadline", () => {
  const held = course({
    line: { offers: [{ studentId: 'ada', expiresAt: +inSeconds(1) }], waiting: [] },
  });

  it('is set again when it fires early', () => {
    expect(expireOffer('ada', 'maths', held, now)).toEqual([
      scheduleExpiry('ada', 'maths', inSeconds(1)),
    ]);
  });

  it('does nothing for an offer that has ended', () => {
    expect(expireOffer('bob', 'maths', held, inSeconds(9))).toEqual([]);
  });
});
