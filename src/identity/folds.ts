import { fold } from '../event-sourcing/index.js';
import {
  StudentEmailChanged,
  StudentErased,
  StudentRegistered,
  StudentWithdrawn,
} from '../students/index.js';
import {
  AccountCreated,
  AccountErased,
  InvitationRevoked,
  ProviderLinked,
  ProviderUnlinked,
  StudentInvited,
} from './events.js';

/** The id of the account that has a user name. */
export const usernameHolder = fold({ tags: ['username'], initial: null as string | null })
  .on(AccountCreated, (_, { accountId }) => accountId)
  .on(AccountErased, () => null);

/** The ids of a student's accounts. */
export const accountsOf = fold({ tags: ['owner'], initial: [] as readonly string[] }).on(
  AccountCreated,
  (ids, { accountId }) => [...ids, accountId],
);

/** The id of the account that one of a provider's users is linked to. */
export const subjectHolder = fold({ tags: ['subject'], initial: null as string | null })
  .on(ProviderLinked, (_, { accountId }) => accountId)
  .on(ProviderUnlinked, () => null);

/** `stands` is false once something other than time has voided its link. */
export interface Invitation {
  readonly at: string;
  readonly stands: boolean;
}

/** A student's last invitation, unless it was taken back. */
export const lastInvitation = fold({ tags: ['student'], initial: null as Invitation | null })
  .on(StudentInvited, (_, __, { recordedAt }) => ({ at: recordedAt.toISOString(), stands: true }))
  .on([StudentEmailChanged, StudentWithdrawn], (last) => last && { ...last, stands: false })
  .on(InvitationRevoked, () => null);

/** The last student to take or leave a mailbox, and the one that they ended up with. */
export const lastMailboxUser = fold({
  tags: ['email'],
  initial: null as { studentId: string; mailboxHash: string | null } | null,
})
  .on([StudentRegistered, StudentEmailChanged], (_, { studentId, mailboxHash }) => ({
    studentId,
    mailboxHash,
  }))
  .on(StudentErased, () => null);
