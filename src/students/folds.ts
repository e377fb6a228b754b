import { fold } from '../event-sourcing/index.js';
import {
  StudentEmailChanged,
  StudentRegistered,
  StudentRenamed,
  StudentWithdrawn,
} from './events.js';

export type StudentStanding = 'unknown' | 'registered' | 'withdrawn';

export const studentStanding = fold<StudentStanding, 'student'>({
  tags: ['student'],
  initial: 'unknown',
})
  .on(StudentRegistered, () => 'registered')
  .on(StudentWithdrawn, () => 'withdrawn');

export interface HashedDetails {
  readonly nameHash: string;
  readonly emailHash: string | null;
  readonly mailboxHash: string | null;
}

export const hashedDetails = fold({ tags: ['student'], initial: null as HashedDetails | null })
  .on(StudentRegistered, (_, { nameHash, emailHash, mailboxHash }) => ({
    nameHash,
    emailHash,
    mailboxHash,
  }))
  .on(StudentRenamed, (details, { nameHash }) => details && { ...details, nameHash })
  .on(
    StudentEmailChanged,
    (details, { emailHash, mailboxHash }) => details && { ...details, emailHash, mailboxHash },
  );

/**
 * The mailbox that the last student to touch this one ended up with. That is this same mailbox
 * exactly when it is taken: whoever freed it has moved on to another, or to none.
 */
export const lastClaim = fold({ tags: ['email'], initial: null as string | null }).on(
  [StudentRegistered, StudentEmailChanged],
  (_, { mailboxHash }) => mailboxHash,
);
