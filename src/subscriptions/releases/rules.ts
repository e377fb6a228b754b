import { holds, type Parties, unsubscribe } from '../rules.js';
import { placeOf, vacate } from '../waitlist/line.js';

/** Finds the reason in the state, so a repeat or a stray command changes nothing. */
export function release(studentId: string, courseId: string, states: Parties): object[] {
  const { student, course } = states;
  if (!course) return [];
  const reason = reasonFor(states);
  if (!reason) return [];
  const place = placeOf(course.line, studentId);
  if (place) return vacate(studentId, courseId, place, reason);
  if (reason === 'enrolment_closed' || !holds(student, courseId)) return [];
  return [unsubscribe(studentId, courseId, states, reason)];
}

function reasonFor({
  student,
  course,
}: Parties): 'student_withdrawn' | 'course_cancelled' | 'enrolment_closed' | undefined {
  if (student.standing === 'withdrawn') return 'student_withdrawn';
  if (course?.enrolment.ended === 'cancelled') return 'course_cancelled';
  return course?.enrolment.ended === 'closed' ? 'enrolment_closed' : undefined;
}
