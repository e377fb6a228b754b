import { StudentSubscribed } from './events.js';
import { subscribe } from './rules.js';

const course = { name: 'Maths', capacity: 1, term: 'spring' };
const seat = (courseId: string, term: string | null = 'spring') => ({ courseId, term });
const attempt = (states: object, leaving?: string) =>
  subscribe(
    'ada',
    'maths',
    { standing: 'registered', course, held: [], taken: 0, ...states },
    { limit: 1, leaving },
  );

describe('subscribing', () => {
  it.each([
    ['student_not_found', { standing: 'unknown', course: null }],
    ['course_not_found', { course: null, held: [seat('maths')] }],
    ['already_subscribed', { held: [seat('maths')], taken: 1 }],
    ['student_course_limit', { held: [seat('art')], taken: 1 }],
    ['course_full', { taken: 1 }],
  ])('answers %s before any later check', (code, states) => {
    expect(() => attempt(states)).toThrow(expect.objectContaining({ code }));
  });

  it("counts only the courses of the same term towards a student's limit", () => {
    expect(attempt({ held: [seat('art', 'autumn'), seat('chess', null)] })).toEqual(
      new StudentSubscribed('ada', 'maths', 'spring'),
    );
  });

  it('counts courses with no term together', () => {
    const states = { course: { ...course, term: null }, held: [seat('chess', null)] };
    expect(() => attempt(states)).toThrow('limit of 1 for courses with no term');
  });

  it('does not count the course that a swap gives up', () => {
    expect(attempt({ held: [seat('art')] }, 'art')).toBeInstanceOf(StudentSubscribed);
  });
});
