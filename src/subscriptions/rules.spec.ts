import { StudentSubscribed, WaitlistLeft } from './events.js';
import { subscribe } from './rules.js';

const now = new Date('2030-01-01T00:00:00Z');
const always = { opensAt: null, closesAt: null, ended: null };
const closed = { ...always, closesAt: now.toISOString() };
const seat = (courseId: string, term: string | null = 'spring') => ({ courseId, term });
const offer = (studentId: string, msLeft = 1) => ({ studentId, expiresAt: +now + msLeft });

function attempt(states: object, leaving?: string) {
  const {
    standing = 'registered',
    held = [],
    offers = [],
    waiting = [],
    defined = true,
    ...rest
  } = states as any;
  const course = {
    capacity: 1,
    term: 'spring',
    enrolment: always,
    taken: 0,
    line: { offers, waiting },
    ...rest,
  };
  return subscribe(
    'ada',
    'maths',
    { student: { standing, held }, course: defined ? course : null },
    { limit: 1, now, leaving },
  ).filter((change) => change instanceof StudentSubscribed || change instanceof WaitlistLeft);
}
const refusal = (code: string) => expect.objectContaining({ code });
const subscribed = new StudentSubscribed('ada', 'maths', 'spring');

describe('subscribing', () => {
  it.each([
    ['student_not_found', { standing: 'unknown', defined: false }],
    ['student_withdrawn', { standing: 'withdrawn', defined: false }],
    ['course_not_found', { defined: false, held: [seat('maths')] }],
    ['course_cancelled', { enrolment: { ...closed, ended: 'cancelled' }, held: [seat('maths')] }],
    ['enrolment_closed', { enrolment: closed, held: [seat('maths')] }],
    ['already_subscribed', { held: [seat('maths')], taken: 1 }],
    ['student_course_limit', { held: [seat('art')], taken: 1 }],
    ['course_full', { taken: 1 }],
  ])('answers %s before any later check', (code, states) => {
    expect(() => attempt(states)).toThrow(refusal(code));
  });

  it("counts only the courses of the same term towards a student's limit", () => {
    expect(attempt({ held: [seat('art', 'autumn'), seat('chess', null)] })).toEqual([subscribed]);
  });

  it('counts courses with no term together', () => {
    const states = { term: null, held: [seat('chess', null)] };
    expect(() => attempt(states)).toThrow('limit of 1 for courses with no term');
  });

  it('does not count the course that a swap gives up', () => {
    expect(attempt({ held: [seat('art')] }, 'art')).toEqual([subscribed]);
  });

  it('opens at the very time of opening, with no event to say so', () => {
    const from = (ms: number) => ({
      enrolment: { ...always, opensAt: new Date(+now + ms).toISOString() },
    });
    expect(attempt(from(0))).toEqual([subscribed]);
    expect(() => attempt(from(1))).toThrow('opens at 2030-01-01T00:00:00.001Z');
  });

  it.each([
    ['is offered to another', { offers: [offer('bob')] }],
    ['is about to be offered to another', { waiting: ['bob'] }],
    [
      'goes to the next, now that their own offer has run out',
      { offers: [offer('ada', 0)], waiting: ['bob'] },
    ],
  ])('refuses a student the seat that %s', (_, states) => {
    expect(() => attempt(states)).toThrow(refusal('course_full'));
  });

  it('honours an offer made before the capacity was lowered', () => {
    expect(attempt({ taken: 3, offers: [offer('ada')], waiting: ['bob'] })).toEqual([
      new WaitlistLeft('ada', 'maths', 'offered', 'subscribed'),
      subscribed,
    ]);
  });

  it('frees the seat of an offer that has run out before its deadline fires', () => {
    expect(attempt({ offers: [offer('bob', 0)] })).toEqual([
      new WaitlistLeft('bob', 'maths', 'offered', 'expired'),
      subscribed,
    ]);
  });

  it('takes a student who finds a free seat off the waitlist', () => {
    expect(attempt({ capacity: 3, waiting: ['bob', 'ada'] })).toEqual([
      new WaitlistLeft('ada', 'maths', 'waiting', 'subscribed'),
      subscribed,
    ]);
  });
});
