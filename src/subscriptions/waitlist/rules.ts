import { CourseNotFound, MAX_WAITLIST } from '../../courses/index.js';
import { requireRegistered, StudentNotFound } from '../../students/index.js';
import { AlreadyWaiting, NotWaiting, SeatsAvailable, WaitlistFull } from '../errors.js';
import { WaitlistJoined } from '../events.js';
import { type Parties, placeIn } from '../place.js';
import { checkEligibility, strictly } from '../rules.js';
import { expireOffers, hasFreeSeat, placeOf, vacate, vacateLapsed } from './line.js';

/** A student at a limit, or with a clash, may wait: they can drop or swap when the offer comes. */
export function join(studentId: string, courseId: string, states: Parties, now: Date): object[] {
  requireRegistered(studentId, states.student.standing);
  const place = placeIn(studentId, courseId, states, { now });
  checkEligibility(place, strictly);
  const { course, changes } = expireOffers(courseId, place.course, now);
  const { line, details } = course;
  if (placeOf(line, studentId)) throw new AlreadyWaiting(studentId, courseId);
  if (hasFreeSeat(course)) throw new SeatsAvailable(courseId);
  const limit = details.waitlistLimit ?? MAX_WAITLIST;
  if (line.offers.length + line.waiting.length >= limit) throw new WaitlistFull(courseId, limit);
  return [...changes, ...vacateLapsed(place), new WaitlistJoined(studentId, courseId)];
}

export function leave(studentId: string, courseId: string, { student, course }: Parties): object[] {
  if (student.standing === 'unknown') throw new StudentNotFound(studentId);
  if (!course) throw new CourseNotFound(courseId);
  const place = placeOf(course.line, studentId) ?? placeOf(course.lapsed, studentId);
  if (!place) throw new NotWaiting(studentId, courseId);
  return vacate(studentId, courseId, place, 'left');
}
