import { DomainEvent } from '../event-sourcing/index.js';

// `name` and `email` are personal data, so no fold and no tag reads them. Decisions compare the
// keyed hashes that stand beside them (see StudentHashes).

@DomainEvent('student.registered', { tags: { student: 'studentId', email: 'mailboxHash' } })
export class StudentRegistered {
  constructor(
    readonly studentId: string,
    readonly name: string,
    readonly nameHash: string,
    readonly email: string | null,
    readonly emailHash: string | null,
    readonly mailboxHash: string | null,
  ) {}
}

@DomainEvent('student.renamed', { tags: { student: 'studentId' } })
export class StudentRenamed {
  constructor(
    readonly studentId: string,
    readonly name: string,
    readonly nameHash: string,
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
export class StudentEmailChanged {
  constructor(
    readonly studentId: string,
    readonly email: string | null,
    readonly emailHash: string | null,
    readonly mailboxHash: string | null,
    readonly formerMailboxHash: string | null,
  ) {}
}

@DomainEvent('student.withdrawn', { tags: { student: 'studentId' } })
export class StudentWithdrawn {
  constructor(readonly studentId: string) {}
}

/** The welcome mail is due. Notifications delivers it, however long the mail server is away. */
@DomainEvent('student.welcomed', { tags: { student: 'studentId' } })
export class StudentWelcomed {
  constructor(readonly studentId: string) {}
}
