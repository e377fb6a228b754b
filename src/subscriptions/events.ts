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

export type UnsubscribeReason = 'dropped' | 'swapped';

@DomainEvent('student.unsubscribed', { tags: { student: 'studentId', course: 'courseId' } })
export class StudentUnsubscribed {
  constructor(
    readonly studentId: string,
    readonly courseId: string,
    readonly reason: UnsubscribeReason,
  ) {}
}
