import { CourseNotFound } from '../../courses/index.js';
import { StudentNotFound } from '../../students/index.js';
import { AlreadyWaiting, NotWaiting, SeatsAvailable, WaitlistFull } from '../errors.js';
import { WaitlistJoined } from '../events.js';
import { admit, type Parties } from '../rules.js';
import { expireOffers, hasFreeSeat, placeOf, vacate } from './line.js';

/** A course's line is decision state, which each change of it copies. */
export const MAX_WAITLIST = 10_000;

/** A student at their limit may wait: they can drop or swap when the offer comes. */
export function join(studentId: string, courseId: string, states: Parties, now: Date): object[] {
  const { course, changes } = expireOffers(courseId, admit(studentId, courseId, states, now), now);
  const { line } = course;
  if (placeOf(line, studentId)) throw new AlreadyWaiting(studentId, courseId);
  if (hasFreeSeat(course)) throw new SeatsAvailable(courseId);
  if (line.offers.length + line.waiting.length >= MAX_WAITLIST)
    throw new WaitlistFull(courseId, MAX_WAITLIST);
  return [...changes, new WaitlistJoined(studentId, courseId)];
}

export function leave(studentId: string, courseId: string, { student, course }: Parties): object[] {
  if (student.standing === 'unknown') throw new StudentNotFound(studentId);
  if (!course) throw new CourseNotFound(courseId);
  const place = placeOf(course.line, studentId);
  if (!place) throw new NotWaiting(studentId, courseId);
  return vacate(studentId, courseId, place, 'left');
}
