import { statusAt } from '../../courses/index.js';
import { schedule } from '../../event-sourcing/index.js';
import type { StudentStanding } from '../../students/index.js';
import { SeatOffered } from '../events.js';
import type { Seating } from '../folds.js';
import { seatsToOffer, vacate } from '../waitlist/line.js';
import { scheduleExpiry } from './deadline.js';
import { MAX_CANDIDATES, OfferSeats } from './offer-seats.command.js';

/** The command for the first in line, if there are seats for them. */
export function nextOffers(
  courseId: string,
  waiting: readonly string[],
  seats: number,
): OfferSeats[] {
  if (seats <= 0 || waiting.length === 0) return [];
  return [new OfferSeats(courseId, waiting.slice(0, Math.min(seats, MAX_CANDIDATES)))];
}

/**
 * Serves the line from its head, and stops at the first student who is not a candidate. Whatever
 * changed the line since they were named sets off a command of its own.
 */
export function offerSeats(
  courseId: string,
  course: Seating,
  candidates: ReadonlyMap<string, StudentStanding>,
  { now, seconds }: { now: Date; seconds: number },
): object[] {
  const { enrolment, line } = course;
  if (statusAt(enrolment, now) !== 'open') return [];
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
  const offer = course.line.offers.find((made) => made.studentId === studentId);
  if (!offer) return [];
  return now.getTime() < offer.expiresAt
    ? [scheduleExpiry(studentId, courseId, new Date(offer.expiresAt))]
    : vacate(studentId, courseId, 'offered', 'expired');
}
