import {
  course,
  inMs,
  registered,
  seated,
  startScenario,
  waiting,
} from '../../../test/support/registrar.js';
import type { Scenario } from '../../event-sourcing/testing/index.js';
import { SeatOffered, StudentUnsubscribed, WaitlistLeft } from '../events.js';
import { CourseSeats } from '../seats/course-seats.entity.js';
import { SubscribeStudent } from '../subscribe-student/subscribe-student.command.js';
import { UnsubscribeStudent } from '../unsubscribe-student/unsubscribe-student.command.js';

describe('a freed seat, in the whole service', () => {
  let scenario: Scenario;

  beforeAll(async () => {
    scenario = await startScenario({ SEAT_OFFER_SECONDS: '60' });
  });
  afterAll(() => scenario.close());

  it('passes down the line as offers run out, until it is taken', async () => {
    await scenario
      .given(registered('ada', 'bob', 'cy'), course(), seated('ada'), waiting('bob', 'cy'))
      .when(new UnsubscribeStudent('ada', 'maths'))
      .thenEvents(StudentUnsubscribed, new SeatOffered('bob', 'maths', inMs(60_000).toISOString()))
      .when(({ clock }) => clock.advance({ seconds: 90 }))
      .thenEvents(
        new WaitlistLeft('bob', 'maths', 'offered', 'expired'),
        new SeatOffered('cy', 'maths', inMs(120_000).toISOString()),
      )
      .when(new SubscribeStudent('cy', 'maths'))
      .thenRows(CourseSeats, [{ courseId: 'maths', taken: 1, offered: 0, waiting: 0 }]);
  });
});
