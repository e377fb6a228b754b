import { DomainEvent, Personal } from '../event-sourcing/index.js';
import { ERASED_REASON, THE_STUDENT } from '../students/index.js';

/** Carries the course's term, so that a student's limit follows from their own events alone. */
@DomainEvent('student.subscribed', { tags: { student: 'studentId', course: 'courseId' } })
export class StudentSubscribed {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly term: string | null,
  ) {}
}

export type UnsubscribeReason = 'dropped' | 'swapped' | 'course_cancelled' | 'student_withdrawn';

export type DropStatus = 'dropped' | 'withdrawn';

/**
 * `waiting` counts those in line for the seat, so a drop that nobody waits for costs no look-up.
 * `status` is what the record says from now on. Outside a defined term it is left out: `dropped`.
 */
@DomainEvent('student.unsubscribed', { tags: { student: 'studentId', course: 'courseId' } })
export class StudentUnsubscribed {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly reason: UnsubscribeReason,
    readonly waiting: number = 0,
    readonly status?: DropStatus,
  ) {}
}

@DomainEvent('waitlist.joined', { tags: { student: 'studentId', course: 'courseId' } })
export class WaitlistJoined {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
  ) {}
}

/** The seat is held until just before `expiresAt`, an ISO 8601 time in UTC. */
@DomainEvent('waitlist.seat-offered', { tags: { student: 'studentId', course: 'courseId' } })
export class SeatOffered {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly expiresAt: string,
  ) {}
}

export const PLACE_STATUSES = ['waiting', 'offered'] as const;
export type PlaceStatus = (typeof PLACE_STATUSES)[number];

export type LeaveReason =
  'left' | 'subscribed' | 'expired' | 'enrolment_closed' | 'course_cancelled' | 'student_withdrawn';

/** Every way off a waitlist. `status` is what the place was until then. */
@DomainEvent('waitlist.left', { tags: { student: 'studentId', course: 'courseId' } })
export class WaitlistLeft {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly status: PlaceStatus,
    readonly reason: LeaveReason,
  ) {}
}

/** The rules that a registrar may waive, by the codes of their refusals. */
export const WAIVABLE_RULES = [
  'course_full',
  'credit_limit',
  'drop_closed',
  'enrolment_closed',
  'section_required',
  'section_taken',
  'student_course_limit',
  'student_on_hold',
  'term_ended',
  'time_clash',
] as const;
export type WaivableRule = (typeof WAIVABLE_RULES)[number];

/** Precedes the change that it allowed. `rules` are those of the waived ones that stood in its way. */
@DomainEvent('student.rules-waived', {
  tags: { student: 'studentId', course: (event: RulesWaived) => event.courseIds },
})
@Personal(THE_STUDENT, { reason: ERASED_REASON })
export class RulesWaived {
  constructor(
    readonly studentId: string,
    readonly courseIds: readonly string[],
    readonly rules: readonly WaivableRule[],
    readonly reason: string,
    readonly waivedBy: string | null,
  ) {}
}

/** A student's own opening time and credit limit in a term. Null means that they have none. */
@DomainEvent('term.allowance-set', { tags: { term: 'termId', student: 'studentId' } })
export class AllowanceSet {
  constructor(
    readonly termId: string,
    readonly studentId: string,
    readonly opensAt: string | null,
    readonly maxCredits: number | null,
    readonly formerOpensAt: string | null = null,
  ) {}
}
