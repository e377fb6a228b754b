import { createHash } from 'node:crypto';
import { schedule, unschedule } from '../../event-sourcing/index.js';
import { ExpireOffer } from './expire-offer.command.js';
import { OfferSeats } from './offer-seats.command.js';

/** Hashed, since two ids can be longer than a key may be. */
function keyOf(studentId: string, courseId: string): string {
  const hash = createHash('sha256').update(`${studentId}\0${courseId}`);
  return `offer-expires:${hash.digest('base64url')}`;
}

export function scheduleExpiry(studentId: string, courseId: string, at: Date): object {
  return schedule(new ExpireOffer(studentId, courseId), { at, key: keyOf(studentId, courseId) });
}

export function unscheduleExpiry(studentId: string, courseId: string): object {
  return unschedule(keyOf(studentId, courseId));
}

/** For a line whose course has had its opening put off. */
export function scheduleOffers(courseId: string, studentIds: readonly string[], at: Date): object {
  return schedule(new OfferSeats(courseId, studentIds), { at, key: `offers-resume:${courseId}` });
}
