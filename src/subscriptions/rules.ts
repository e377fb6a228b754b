import { CourseNotFound, requireOpen } from '../courses/index.js';
import type { BoundFold } from '../event-sourcing/index.js';
import { requireRegistered, StudentNotFound } from '../students/index.js';
import { AlreadySubscribed, CourseFull, NotSubscribed, StudentCourseLimit } from './errors.js';
import { StudentSubscribed, StudentUnsubscribed, type UnsubscribeReason } from './events.js';
import { type Seating, seating, type Timetable, timetable } from './folds.js';
import { expireOffers, hasFreeSeat, hasOffer, placeOf, vacate } from './waitlist/line.js';

export interface Parties {
  readonly student: Timetable;
  readonly course: Seating | null;
}

export function parties(
  studentId: string,
  courseId: string,
): { student: BoundFold<Timetable>; course: BoundFold<Seating | null> } {
  return { student: timetable({ student: studentId }), course: seating({ course: courseId }) };
}

export function holds({ held }: Timetable, courseId: string): boolean {
  return held.some((seat) => seat.courseId === courseId);
}

/** Who may ask for a seat, or wait for one. Clients rely on the order of the checks. */
export function admit(
  studentId: string,
  courseId: string,
  { student, course }: Parties,
  now: Date,
): Seating {
  requireRegistered(studentId, student.standing);
  if (!course) throw new CourseNotFound(courseId);
  requireOpen(courseId, course.enrolment, now);
  if (holds(student, courseId)) throw new AlreadySubscribed(studentId, courseId);
  return course;
}

/**
 * Who may take a seat. An offer stands even if the capacity was lowered since.
 * `leaving` is a course given up in the same step, which does not count towards the limit.
 */
export function subscribe(
  studentId: string,
  courseId: string,
  states: Parties,
  { limit, now, leaving }: { limit: number; now: Date; leaving?: string },
): object[] {
  const { course, changes } = expireOffers(courseId, admit(studentId, courseId, states, now), now);
  const { term, line } = course;
  const inTerm = states.student.held.filter(
    (seat) => seat.term === term && seat.courseId !== leaving,
  );
  if (inTerm.length >= limit) throw new StudentCourseLimit(studentId, term, limit);
  if (!hasFreeSeat(course) && !hasOffer(line, studentId)) throw new CourseFull(courseId);
  const place = placeOf(line, studentId);
  if (place) changes.push(...vacate(studentId, courseId, place, 'subscribed'));
  changes.push(new StudentSubscribed(studentId, courseId, term));
  return changes;
}

export function unsubscribe(
  studentId: string,
  courseId: string,
  { student, course }: Parties,
  reason: UnsubscribeReason,
): StudentUnsubscribed {
  if (student.standing === 'unknown') throw new StudentNotFound(studentId);
  if (!course) throw new CourseNotFound(courseId);
  if (!holds(student, courseId)) throw new NotSubscribed(studentId, courseId);
  return new StudentUnsubscribed(studentId, courseId, reason, course.line.waiting.length);
}
