import {
  course,
  inMs,
  NOW,
  offered,
  registered,
  seated,
  settings,
  waiting,
} from '../../../test/support/registrar.js';
import { CourseCancelled } from '../../courses/index.js';
import { Scenario } from '../../event-sourcing/testing/index.js';
import { StudentWithdrawn } from '../../students/index.js';
import { StudentUnsubscribed, WaitlistLeft } from '../events.js';
import { SwapCourse } from '../swap-course/swap-course.command.js';
import { SwapCourseHandler } from '../swap-course/swap-course.handler.js';
import { SubscribeStudent } from './subscribe-student.command.js';
import { SubscribeStudentHandler } from './subscribe-student.handler.js';

const ada = registered('ada');
const subscribe = new SubscribeStudent('ada', 'maths');
const subscribed = seated('ada');
const closed = course({ closesAt: NOW.toISOString() });

describe('subscribing', () => {
  let scenario: Scenario;

  // With no saga, a history can stop at the moment before an offer is made or a deadline fires.
  beforeAll(async () => {
    const providers = [
      SubscribeStudentHandler,
      SwapCourseHandler,
      settings({ MAX_COURSES_PER_STUDENT: '1' }),
    ];
    scenario = await Scenario.start({ providers, now: NOW });
  });
  afterAll(() => scenario.close());

  it.each([
    ['student_not_found', []],
    ['student_withdrawn', [ada, new StudentWithdrawn('ada')]],
    ['course_not_found', [ada, subscribed]],
    ['course_cancelled', [ada, closed, subscribed, new CourseCancelled('maths')]],
    ['enrolment_closed', [ada, closed, subscribed]],
    ['already_subscribed', [ada, course(), subscribed]],
    ['student_course_limit', [ada, course(), seated('ada', 'art'), seated('bob')]],
    ['course_full', [ada, course(), seated('bob')]],
  ])('answers %s before any later check', async (code, history) => {
    await scenario.given(history).when(subscribe).thenThrows(code).thenEvents();
  });

  it("counts only the courses of the same term towards a student's limit", async () => {
    await scenario
      .given(ada, course(), seated('ada', 'art', 'autumn'), seated('ada', 'chess', null))
      .when(subscribe)
      .thenEvents(subscribed);
  });

  it('counts courses with no term together', async () => {
    await scenario
      .given(ada, course({ term: null }), seated('ada', 'chess', null))
      .when(subscribe)
      .thenThrows('limit of 1 for courses with no term');
  });

  it('does not count the course that a swap gives up', async () => {
    await scenario
      .given(ada, course(), course({ courseId: 'art' }), seated('ada', 'art'))
      .when(new SwapCourse('ada', 'art', 'maths'))
      .thenEvents(new StudentUnsubscribed('ada', 'art', 'swapped'), subscribed);
  });

  it('opens at the very time of opening, with no event to say so', async () => {
    await scenario
      .given(ada, course({ opensAt: inMs(1).toISOString() }))
      .when(subscribe)
      .thenThrows('opens at 2030-01-01T00:00:00.001Z')
      .at(inMs(1))
      .when(subscribe)
      .thenEvents(subscribed);
  });

  it.each([
    ['is offered to another', offered('bob')],
    ['is about to be offered to another', waiting('bob')],
    ['goes to the next, now that their own offer has run out', [offered('ada', 0), waiting('bob')]],
  ])('refuses a student the seat that %s', async (_, line) => {
    await scenario.given(ada, course(), line).when(subscribe).thenThrows('course_full');
  });

  it('honours an offer made before the capacity was lowered', async () => {
    await scenario
      .given(ada, course(), seated('x'), seated('y'), seated('z'), offered('ada'), waiting('bob'))
      .when(subscribe)
      .thenEvents(new WaitlistLeft('ada', 'maths', 'offered', 'subscribed'), subscribed);
  });

  it('frees the seat of an offer that has run out before its deadline fires', async () => {
    await scenario
      .given(ada, course(), offered('bob', 0))
      .when(subscribe)
      .thenEvents(new WaitlistLeft('bob', 'maths', 'offered', 'expired'), subscribed);
  });

  it('takes a student who finds a free seat off the waitlist', async () => {
    await scenario
      .given(ada, course({ capacity: 3 }), waiting('bob', 'ada'))
      .when(subscribe)
      .thenEvents(new WaitlistLeft('ada', 'maths', 'waiting', 'subscribed'), subscribed);
  });

  it('gives the last seat to one student, however they race', async () => {
    const students = ['ada', 'bob', 'cy'];
    await scenario
      .given(registered(...students), course())
      .race(students.map((id) => new SubscribeStudent(id, 'maths')))
      .thenCount(1)
      .thenThrows('course_full');
  });
});
