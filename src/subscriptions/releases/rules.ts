import { hasEnded } from '../../courses/index.js';
import type { AwaitedCourse } from '../folds.js';
import { type Parties, type Place, placeIn } from '../place.js';
import { freeSeat } from '../rules.js';
import { placeOf, vacate, vacateLapsed } from '../waitlist/line.js';

/** Finds the reason in the state, so a repeat or a stray command changes nothing. */
export function release(
  studentId: string,
  courseId: string,
  states: Parties & { readonly awaited: readonly AwaitedCourse[] },
  now: Date,
): object[] {
  if (!states.course) return [];
  const place = placeIn(studentId, courseId, states, { now });
  const { line, lapsed, enrolment } = place.course;
  const inLine = placeOf(line, studentId) ?? placeOf(lapsed, studentId);
  if (!inLine) return releaseSeat(place);
  if (states.awaited.some((one) => one.courseId === courseId && one.isForfeited)) {
    return vacate(studentId, courseId, inLine, 'student_withdrawn');
  }
  if (enrolment.ended === 'cancelled')
    return vacate(studentId, courseId, inLine, 'course_cancelled');
  return vacateLapsed(place);
}

/** A withdrawal counts from its own time, however late its release, and spares an ended term. */
function releaseSeat(place: Place): object[] {
  const { courseId, student, course, term } = place;
  const seat = student.held.find((held) => held.courseId === courseId);
  if (!seat) return [];
  const at = seat.forfeitedAt === undefined ? undefined : new Date(seat.forfeitedAt);
  if (at && !(term && hasEnded(term, at))) return [freeSeat({ ...place, at }, 'student_withdrawn')];
  return course.enrolment.ended === 'cancelled' ? [freeSeat(place, 'course_cancelled')] : [];
}
