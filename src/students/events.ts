import { DomainEvent, Personal } from '../event-sourcing/index.js';
import { ERASED_NAME, ERASED_REASON, THE_STUDENT } from './personal.js';

// `mailboxHash` is a keyed hash of the address in any letter case: it keeps addresses unique, which
// no fold could do by reading them.

@DomainEvent('student.registered', { tags: { student: 'studentId', email: 'mailboxHash' } })
@Personal(THE_STUDENT, { name: ERASED_NAME, email: null })
export class StudentRegistered {
  constructor(
    readonly studentId: string,
    readonly name: string,
    readonly email: string | null = null,
    readonly mailboxHash: string | null = null,
  ) {}
}

@DomainEvent('student.renamed', { tags: { student: 'studentId' } })
@Personal(THE_STUDENT, { name: ERASED_NAME })
export class StudentRenamed {
  constructor(
    readonly studentId: string,
    readonly name: string,
  ) {}
}

/** Tagged with both mailboxes: it claims the new one and frees the former. */
@DomainEvent('student.email-changed', {
  tags: {
    student: 'studentId',
    email: (event: StudentEmailChanged) =>
      [...new Set([event.mailboxHash, event.formerMailboxHash])].filter((hash) => hash !== null),
  },
})
@Personal(THE_STUDENT, { email: null })
export class StudentEmailChanged {
  constructor(
    readonly studentId: string,
    readonly email: string | null,
    readonly mailboxHash: string | null,
    readonly formerMailboxHash: string | null,
  ) {}
}

@DomainEvent('student.withdrawn', { tags: { student: 'studentId' } })
export class StudentWithdrawn {
  constructor(readonly studentId: string) {}
}

/** Follows the student's withdrawal, and frees their mailbox. */
@DomainEvent('student.erased', { tags: { student: 'studentId', email: 'formerMailboxHash' } })
export class StudentErased {
  constructor(
    readonly studentId: string,
    readonly formerMailboxHash: string | null,
  ) {}
}

/** The welcome mail is due. Notifications delivers it, however long the mail server is away. */
@DomainEvent('student.welcomed', { tags: { student: 'studentId' } })
export class StudentWelcomed {
  constructor(readonly studentId: string) {}
}

/** Undoes a withdrawal. The seats that it freed do not come back. */
@DomainEvent('student.reinstated', { tags: { student: 'studentId' } })
export class StudentReinstated {
  constructor(readonly studentId: string) {}
}

/** The student sees the reason. */
@DomainEvent('student.hold-placed', { tags: { student: 'studentId' } })
@Personal(THE_STUDENT, { reason: ERASED_REASON })
export class HoldPlaced {
  constructor(
    readonly studentId: string,
    readonly holdId: string,
    readonly reason: string,
  ) {}
}

@DomainEvent('student.hold-lifted', { tags: { student: 'studentId' } })
export class HoldLifted {
  constructor(
    readonly studentId: string,
    readonly holdId: string,
  ) {}
}
