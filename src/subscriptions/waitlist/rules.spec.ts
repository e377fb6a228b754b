import {
  course,
  NOW,
  offered,
  registered,
  seated,
  waiting,
} from '../../../test/support/registrar.js';
import { CourseCancelled, EnrolmentClosed } from '../../courses/index.js';
import { forDecision } from '../../event-sourcing/testing/index.js';
import { StudentWithdrawn } from '../../students/index.js';
import { StudentUnsubscribed, WaitlistJoined, WaitlistLeft } from '../events.js';
import { unscheduleExpiry } from '../offers/deadline.js';
import { release } from '../releases/rules.js';
import { coursesAwaited } from '../folds.js';
import { parties, placeIn } from '../place.js';
import { drop, strictly } from '../rules.js';
import { join, leave } from './rules.js';

const ada = forDecision({ ...parties('ada', 'maths'), awaited: coursesAwaited({ student: 'ada' }) })
  .at(NOW)
  .given(registered('ada'), course());
const joined = new WaitlistJoined('ada', 'maths');

describe('joining a waitlist', () => {
  const joining = (...history: object[]) =>
    ada.given(history).when((states, { now }) => join('ada', 'maths', states, now));

  it.each([
    ['taken', seated('bob')],
    ['offered', offered('bob')],
    ['about to be offered', waiting('bob')],
  ])('is open when the last seat is %s', async (_, history) => {
    await joining(history).thenEvents(joined);
  });

  it.each([
    ['seats_available', []],
    ['already_subscribed', [seated('ada')]],
    ['already_waiting', [seated('bob'), waiting('ada')]],
    ['already_waiting', [offered('ada')]],
    ['enrolment_closed', [seated('bob'), new EnrolmentClosed('maths')]],
  ])('is refused with %s', async (code, history) => {
    await joining(history).thenThrows(code);
  });

  it('puts a student whose offer has run out at the end of the line', async () => {
    await joining(offered('ada', 0), waiting('bob')).thenEvents(
      new WaitlistLeft('ada', 'maths', 'offered', 'expired'),
      joined,
    );
  });
});

describe('giving a place up', () => {
  it('cancels the deadline of a declined offer', async () => {
    await ada
      .given(offered('ada'))
      .when((states) => leave('ada', 'maths', states))
      .thenEvents(new WaitlistLeft('ada', 'maths', 'offered', 'left'))
      .thenCommands(unscheduleExpiry('ada', 'maths'))
      .when((states) => leave('ada', 'maths', states))
      .thenThrows('not_waiting');
  });

  it('records how many wait for a dropped seat', async () => {
    await ada
      .given(seated('ada'), waiting('bob', 'cy'))
      .when((states) => drop(placeIn('ada', 'maths', states, { now: NOW }), strictly, 'dropped'))
      .thenEvents(new StudentUnsubscribed('ada', 'maths', 'dropped', 2))
      .when((states) => drop(placeIn('ada', 'maths', states, { now: NOW }), strictly, 'dropped'))
      .thenThrows('not_subscribed');
  });
});

describe('releasing a place', () => {
  const releasing = (...history: object[]) =>
    ada.given(history).when((states) => release('ada', 'maths', states, NOW));

  it.each([
    ['student_withdrawn', new StudentWithdrawn('ada')],
    ['course_cancelled', new CourseCancelled('maths')],
  ] as const)('takes a seat back for %s', async (reason, cause) => {
    await releasing(seated('ada'), cause).thenEvents(
      new StudentUnsubscribed('ada', 'maths', reason),
    );
  });

  it('ends the wait, but takes no seat back, when enrolment closes', async () => {
    const closed = new EnrolmentClosed('maths');
    await releasing(waiting('ada'), closed).thenEvents(
      new WaitlistLeft('ada', 'maths', 'waiting', 'enrolment_closed'),
    );
    await releasing(seated('ada'), closed).thenEvents();
  });

  it('does nothing without a cause', async () => {
    await releasing(seated('ada')).thenEvents();
  });
});
