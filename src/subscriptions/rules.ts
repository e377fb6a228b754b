import { DateTime } from 'luxon';
import {
  CourseIsCancelled,
  EnrolmentNotOpen,
  enrolmentIn,
  hasEnded,
  isPast,
  statusAt,
  TermEnded,
} from '../courses/index.js';
import { type DomainError, InvalidInput } from '../event-sourcing/index.js';
import {
  AlreadySubscribed,
  CourseFull,
  DropClosed,
  NotSubscribed,
  StudentOnHold,
} from './errors.js';
import { StudentSubscribed, StudentUnsubscribed, type UnsubscribeReason } from './events.js';
import { allowanceIn } from './folds.js';
import { holds, type Place } from './place.js';
import {
  expireOffers,
  hasFreeSeat,
  hasOffer,
  placeOf,
  vacate,
  vacateLapsed,
} from './waitlist/line.js';

// The rules about one student and one course. Those about a whole timetable are in
// registration/load-rules.ts. A rule that can be waived gives its refusal instead of throwing it.

export type Refusal = DomainError | undefined;

/** Throws a refusal, unless its rule is waived. */
export type Enforce = (refusal: Refusal) => void;

export const strictly: Enforce = (refusal) => {
  if (refusal) throw refusal;
};

/** Who may ask for a seat, or wait for one. Clients rely on the order of the checks. */
export function checkEligibility(place: Place, enforce: Enforce): void {
  const { studentId, courseId, student, course } = place;
  if (course.enrolment.ended === 'cancelled') throw new CourseIsCancelled(courseId);
  enforce(termEnded(place));
  enforce(enrolmentClosed(place));
  if (holds(student, courseId)) throw new AlreadySubscribed(studentId, courseId);
  enforce(onHold(place));
}

/** Who gets a seat. An offer stands even if the capacity was lowered since. */
export function takeSeat(place: Place, enforce: Enforce, now: Date): object[] {
  const { studentId, courseId } = place;
  const { course, changes } = expireOffers(courseId, place.course, now);
  const { term, line } = course;
  if (!hasFreeSeat(course) && !hasOffer(line, studentId)) enforce(new CourseFull(courseId));
  const inLine = placeOf(line, studentId);
  if (inLine) changes.push(...vacate(studentId, courseId, inLine, 'subscribed'));
  changes.push(...vacateLapsed(place), new StudentSubscribed(studentId, courseId, term));
  return changes;
}

/** Who may give a seat up. */
export function drop(
  place: Place,
  enforce: Enforce,
  reason: 'dropped' | 'swapped',
): StudentUnsubscribed {
  const { studentId, courseId, student } = place;
  if (!holds(student, courseId)) throw new NotSubscribed(studentId, courseId);
  requireTakenBy(place);
  enforce(termEnded(place));
  enforce(dropClosed(place));
  return freeSeat(place, reason);
}

/** After `dropUntil` the record says `withdrawn`, unless the college cancelled the course. */
export function freeSeat(place: Place, reason: UnsubscribeReason): StudentUnsubscribed {
  const { studentId, courseId, course, term, at } = place;
  const isLate = term && isPast(term.dropUntil, at) && reason !== 'course_cancelled';
  const status = term && (isLate ? 'withdrawn' : 'dropped');
  return new StudentUnsubscribed(studentId, courseId, reason, course.line.waiting.length, status);
}

/** Days are compared, not times, since an imported drop may have only a date. */
function requireTakenBy({ courseId, student, term, occurredAt }: Place): void {
  const takenAt = occurredAt && student.held.find((seat) => seat.courseId === courseId)?.takenAt;
  if (!takenAt || takenAt <= occurredAt.getTime()) return;
  const taken = DateTime.fromMillis(takenAt, { zone: term?.timeZone ?? 'UTC' });
  if (taken.startOf('day').toMillis() <= occurredAt.getTime()) return;
  const message = `occurred_at is before the seat was taken, on ${taken.toISODate()}`;
  throw new InvalidInput([{ field: 'occurred_at', message }]);
}

function termEnded({ courseId, term, at }: Place): Refusal {
  return term && hasEnded(term, at) ? new TermEnded(courseId, term) : undefined;
}

/** The opening time is the student's own, else the course's, else the term's. */
function enrolmentClosed({ courseId, student, course, term, at, isBackdated }: Place): Refusal {
  // The end of the term is a rule of its own, and is waived on its own.
  const window = enrolmentIn(term && { ...term, endsAt: null }, course.enrolment);
  const opensAt = allowanceIn(course.term, student)?.opensAt ?? window.opensAt;
  const ended = isBackdated ? null : window.ended;
  const status = statusAt({ opensAt, closesAt: window.closesAt, ended }, at);
  if (status === 'open') return undefined;
  return new EnrolmentNotOpen(courseId, status === 'scheduled' ? opensAt : null);
}

function onHold({ studentId, courseId, student, at, isBackdated }: Place): Refusal {
  const inForce = student.holds.filter(({ placedAt }) => !isBackdated || placedAt <= at.getTime());
  if (inForce.length === 0) return undefined;
  return new StudentOnHold(
    studentId,
    courseId,
    inForce.map(({ holdId }) => holdId),
  );
}

function dropClosed({ studentId, courseId, term, at }: Place): Refusal {
  const deadline = term?.withdrawUntil ?? term?.dropUntil;
  return deadline && isPast(deadline, at)
    ? new DropClosed(studentId, courseId, deadline)
    : undefined;
}
