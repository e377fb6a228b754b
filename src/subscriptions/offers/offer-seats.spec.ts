import { course, inMs, NOW, offered, seated, waiting } from '../../../test/support/registrar.js';
import { schedule } from '../../event-sourcing/index.js';
import { forDecision } from '../../event-sourcing/testing/index.js';
import { SeatOffered, WaitlistLeft } from '../events.js';
import { seating } from '../folds.js';
import { scheduleExpiry } from './deadline.js';
import { OfferSeats } from './offer-seats.command.js';
import { expireOffer, offerSeats } from './rules.js';

const maths = forDecision({ state: seating({ course: 'maths' }) }).at(NOW);
const offerTo = (studentId: string, ms = 60_000) =>
  new SeatOffered(studentId, 'maths', inMs(ms).toISOString());
const expiry = (studentId: string, ms = 60_000) => scheduleExpiry(studentId, 'maths', inMs(ms));

function offering(names: string[], history: object[], withdrawn?: string) {
  const candidates = new Map(
    names.map((name) => [name, name === withdrawn ? 'withdrawn' : 'registered'] as const),
  );
  return maths
    .given(history, waiting('ada', 'bob', 'cy'))
    .when(({ state }, { now }) => offerSeats('maths', state!, candidates, { now, seconds: 60 }));
}

describe('offering seats', () => {
  it('goes down the line as far as the seats reach, and sets each deadline', async () => {
    await offering(['cy', 'bob', 'ada'], [course({ capacity: 2 })])
      .thenEvents(offerTo('ada'), offerTo('bob'))
      .thenCommands(expiry('ada'), expiry('bob'));
  });

  it('offers nothing to a candidate who is not first in line', async () => {
    await offering(['bob'], [course({ capacity: 2 })])
      .thenEvents()
      .thenCommands();
  });

  it('offers nothing once the capacity has been lowered again', async () => {
    await offering(['ada'], [course(), seated('dan')])
      .thenEvents()
      .thenCommands();
  });

  it('passes over a student who has withdrawn, and names the next', async () => {
    await offering(['ada'], [course()], 'ada')
      .thenEvents(new WaitlistLeft('ada', 'maths', 'waiting', 'student_withdrawn'))
      .thenCommands(schedule(new OfferSeats('maths', ['bob'])));
  });

  it('holds no seat beyond the closing of enrolment', async () => {
    const closingIn = (ms: number) =>
      offering(['ada'], [course({ closesAt: inMs(ms).toISOString() })]);
    await closingIn(5_000).thenEvents(offerTo('ada', 5_000)).thenCommands(expiry('ada', 5_000));
    await closingIn(0).thenEvents().thenCommands();
  });
});

describe("an offer's deadline", () => {
  const held = maths.given(course({ capacity: 2 }), offered('ada', 1_000));

  it('is set again when it fires early', async () => {
    await held
      .when(({ state }, { now }) => expireOffer('ada', 'maths', state!, now))
      .thenEvents()
      .thenCommands(expiry('ada', 1_000));
  });

  it('does nothing for an offer that has ended', async () => {
    await held
      .at(inMs(9_000))
      .when(({ state }, { now }) => expireOffer('bob', 'maths', state!, now))
      .thenEvents()
      .thenCommands();
  });
});
