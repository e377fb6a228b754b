import { CourseNotFound, type CourseState } from '../courses/index.js';
import { StudentNotFound, type StudentStanding } from '../students/index.js';
import { AlreadySubscribed, CourseFull, NotSubscribed, StudentCourseLimit } from './errors.js';
import { StudentSubscribed, StudentUnsubscribed, type UnsubscribeReason } from './events.js';
import type { HeldSeat } from './folds.js';

interface Parties {
  readonly standing: StudentStanding;
  readonly course: CourseState | null;
  readonly held: readonly HeldSeat[];
}

/**
 * Who may take a seat. Clients rely on the order of the checks.
 * `leaving` is a course given up in the same step, which does not count towards the limit.
 */
export function subscribe(
  studentId: string,
  courseId: string,
  { standing, course, held, taken }: Parties & { readonly taken: number },
  { limit, leaving }: { limit: number; leaving?: string },
): StudentSubscribed {
  if (standing === 'unknown') throw new StudentNotFound(studentId);
  if (!course) throw new CourseNotFound(courseId);
  if (holds(held, courseId)) throw new AlreadySubscribed(studentId, courseId);
  const inTerm = held.filter((seat) => seat.term === course.term && seat.courseId !== leaving);
  if (inTerm.length >= limit) throw new StudentCourseLimit(studentId, course.term, limit);
  if (taken >= course.capacity) throw new CourseFull(courseId);
  return new StudentSubscribed(studentId, courseId, course.term);
}

export function unsubscribe(
  studentId: string,
  courseId: string,
  { standing, course, held }: Parties,
  reason: UnsubscribeReason,
): StudentUnsubscribed {
  if (standing === 'unknown') throw new StudentNotFound(studentId);
  if (!course) throw new CourseNotFound(courseId);
  if (!holds(held, courseId)) throw new NotSubscribed(studentId, courseId);
  return new StudentUnsubscribed(studentId, courseId, reason);
}

function holds(held: readonly HeldSeat[], courseId: string): boolean {
  return held.some((seat) => seat.courseId === courseId);
}
