import { type Enrolment, enrolmentIn, statusAt, type Term } from '../../courses/index.js';
import { schedule } from '../../event-sourcing/index.js';
import type { StudentStanding } from '../../students/index.js';
import { SeatOffered } from '../events.js';
import type { Seating } from '../folds.js';
import { seatsToOffer, vacate } from '../waitlist/line.js';
import { scheduleExpiry, scheduleOffers } from './deadline.js';
import { MAX_CANDIDATES, OfferSeats } from './offer-seats.command.js';

/** The first in line, as far as the seats and one write reach. */
export function candidatesOf(course: Seating): readonly string[] {
  return course.line.waiting.slice(0, Math.max(0, Math.min(seatsToOffer(course), MAX_CANDIDATES)));
}

/** Offers run as soon as anyone may register, which those with a priority time may before all. */
export function windowOfOffers(
  course: Seating,
  term: Term | undefined,
  priorityTimes: readonly number[],
): Enrolment {
  const window = enrolmentIn(term, course.enrolment);
  if (window.opensAt === null) return window;
  const first = priorityTimes.reduce(
    (one, other) => Math.min(one, other),
    Date.parse(window.opensAt),
  );
  return { ...window, opensAt: new Date(first).toISOString() };
}

/** The command for the first in line, if there are seats for them. */
function nextOffers(courseId: string, waiting: readonly string[], seats: number): OfferSeats[] {
  if (seats <= 0 || waiting.length === 0) return [];
  return [new OfferSeats(courseId, waiting.slice(0, Math.min(seats, MAX_CANDIDATES)))];
}

/**
 * Serves the line from its head, as far as the candidates go, and leaves the rest to another
 * command. A student on hold gets the offer too, since the hold may be lifted in time.
 */
export function offerSeats(
  courseId: string,
  course: Seating,
  candidates: ReadonlyMap<string, StudentStanding>,
  { now, seconds }: { now: Date; seconds: number },
): object[] {
  const { enrolment, line } = course;
  const status = statusAt(enrolment, now);
  if (status === 'scheduled' && enrolment.opensAt && candidates.size > 0) {
    return [scheduleOffers(courseId, [...candidates.keys()], new Date(enrolment.opensAt))];
  }
  if (status !== 'open') return [];
  const closing = enrolment.closesAt === null ? Infinity : Date.parse(enrolment.closesAt);
  const expiry = new Date(Math.min(now.getTime() + seconds * 1000, closing));
  const changes: object[] = [];
  let seats = seatsToOffer(course);
  let served = 0;
  for (const studentId of line.waiting) {
    if (seats <= 0 || !candidates.has(studentId)) break;
    served += 1;
    if (candidates.get(studentId) === 'withdrawn') {
      changes.push(...vacate(studentId, courseId, 'waiting', 'student_withdrawn'));
      continue;
    }
    seats -= 1;
    changes.push(
      new SeatOffered(studentId, courseId, expiry.toISOString()),
      scheduleExpiry(studentId, courseId, expiry),
    );
  }
  if (served === 0) return [];
  const more = nextOffers(courseId, line.waiting.slice(served), seats);
  return [...changes, ...more.map((command) => schedule(command))];
}

/** An offer that has ended another way needs nothing more. */
export function expireOffer(
  studentId: string,
  courseId: string,
  course: Seating,
  now: Date,
): object[] {
  const offers = [...course.line.offers, ...course.lapsed.offers];
  const offer = offers.find((made) => made.studentId === studentId);
  if (!offer) return [];
  return now.getTime() < offer.expiresAt
    ? [scheduleExpiry(studentId, courseId, new Date(offer.expiresAt))]
    : vacate(studentId, courseId, 'offered', 'expired');
}
