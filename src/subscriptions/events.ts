import { DomainEvent } from '../event-sourcing/index.js';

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

/** `waiting` counts those in line for the seat, so a drop that nobody waits for costs no look-up. */
@DomainEvent('student.unsubscribed', { tags: { student: 'studentId', course: 'courseId' } })
export class StudentUnsubscribed {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly reason: UnsubscribeReason,
    readonly waiting: number = 0,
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
