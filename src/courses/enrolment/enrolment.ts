import { EnrolmentClosed, EnrolmentOpened } from '../events.js';
import { isPast, type Term } from '../terms/term.js';

export const COURSE_STATUSES = ['scheduled', 'open', 'closed', 'cancelled'] as const;
export type CourseStatus = (typeof COURSE_STATUSES)[number];

/** When a course takes students. Its times are in UTC, so they compare as text. */
export interface Enrolment {
  readonly opensAt: string | null;
  readonly closesAt: string | null;
  /** Set once the log says so, which no clock that runs behind can undo. */
  readonly ended: 'closed' | 'cancelled' | null;
  /** The term's date for which the closing was recorded, if it was not for the course's own. */
  readonly closedFor?: string;
}

/** A course's window in its term: its own dates win, and a later date undoes a closing. */
export function enrolmentIn(term: Term | undefined, own: Enrolment): Enrolment {
  if (!term) return own;
  const closesAt = earlierOf(own.closesAt ?? term.addUntil, term.endsAt);
  const closedFor = own.closedFor ?? own.closesAt;
  const isReopened =
    own.ended === 'closed' && closedFor !== null && earlierOf(closesAt, closedFor) !== closesAt;
  return { opensAt: own.opensAt ?? term.opensAt, closesAt, ended: isReopened ? null : own.ended };
}

/** Follows the clock, since the opening and the closing may be recorded late. */
export function statusAt({ opensAt, closesAt, ended }: Enrolment, now: Date): CourseStatus {
  if (ended) return ended;
  if (closesAt !== null && now.getTime() >= Date.parse(closesAt)) return 'closed';
  return opensAt !== null && now.getTime() < Date.parse(opensAt) ? 'scheduled' : 'open';
}

/** The closing, if its time has come and it is not recorded yet. */
export function closingDue(
  courseId: string,
  own: Enrolment,
  term: Term | undefined,
  now: Date,
): EnrolmentClosed[] {
  const { closesAt, ended } = enrolmentIn(term, own);
  if (ended || closesAt === null || now < new Date(closesAt)) return [];
  return [new EnrolmentClosed(courseId, closesAt === own.closesAt ? undefined : closesAt)];
}

/** The reopening, if the term's dates have undone a closing. Once recorded, it can close anew. */
export function reopeningDue(
  courseId: string,
  own: Enrolment,
  term: Term | undefined,
  now: Date,
): EnrolmentOpened[] {
  const { closesAt, ended } = enrolmentIn(term, own);
  const isReopened = own.ended === 'closed' && !ended && !isPast(closesAt, now);
  return isReopened ? [new EnrolmentOpened(courseId)] : [];
}

/** A window after `EnrolmentOpened`. */
export function opened<Own extends Enrolment>(own: Own): Own {
  return own.ended === 'closed' ? { ...own, ended: null } : own;
}

/** Null stands for never. */
function earlierOf(one: string | null, other: string | null): string | null {
  return one === null || (other !== null && other < one) ? other : one;
}
