import { type LeaveReason, type PlaceStatus, WaitlistLeft } from '../events.js';
import type { Line, Seating } from '../folds.js';
import { unscheduleExpiry } from '../offers/deadline.js';
import type { Place } from '../place.js';

/** Seats that are neither taken nor offered. Below zero after the capacity was lowered. */
export function seatsToOffer({ capacity, taken, line }: Seating): number {
  return capacity - taken - line.offers.length;
}

/** Those who wait count too, so that nobody slips in between a drop and its offer. */
export function hasFreeSeat(course: Seating): boolean {
  return seatsToOffer(course) > course.line.waiting.length;
}

export function hasOffer({ offers }: Line, studentId: string): boolean {
  return offers.some((offer) => offer.studentId === studentId);
}

export function placeOf(line: Line, studentId: string): PlaceStatus | undefined {
  if (hasOffer(line, studentId)) return 'offered';
  return line.waiting.includes(studentId) ? 'waiting' : undefined;
}

/** What a decision records to take a student off the waitlist. */
export function vacate(
  studentId: string,
  courseId: string,
  status: PlaceStatus,
  reason: LeaveReason,
): object[] {
  const left = new WaitlistLeft(studentId, courseId, status, reason);
  return status === 'offered' ? [left, unscheduleExpiry(studentId, courseId)] : [left];
}

/** Ends the student's place in a line that has closed, if its release is still to come. */
export function vacateLapsed({
  studentId,
  courseId,
  course,
}: Pick<Place, 'studentId' | 'courseId' | 'course'>): object[] {
  const status = placeOf(course.lapsed, studentId);
  return status ? vacate(studentId, courseId, status, 'enrolment_closed') : [];
}

/** Ends the offers that have run out, whether or not their deadlines have fired yet. */
export function expireOffers(
  courseId: string,
  course: Seating,
  now: Date,
): { course: Seating; changes: object[] } {
  const { offers, waiting } = course.line;
  const time = now.getTime();
  if (offers.every(({ expiresAt }) => time < expiresAt)) return { course, changes: [] };
  return {
    course: {
      ...course,
      line: { offers: offers.filter(({ expiresAt }) => time < expiresAt), waiting },
    },
    changes: offers
      .filter(({ expiresAt }) => time >= expiresAt)
      .flatMap(({ studentId }) => vacate(studentId, courseId, 'offered', 'expired')),
  };
}
