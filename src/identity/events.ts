import { DomainEvent, Personal } from '../event-sourcing/index.js';
import type { Role } from '../platform/index.js';
import { ERASED_USERNAME, THE_ACCOUNT } from './personal.js';

// `username` is personal data, so no tag and no decision reads it: they use its keyed hash.
// No event holds a password, a token, or a hash of either.

const OF_ACCOUNT = { tags: { account: 'accountId' } } as const;
const OF_INVITEE = { tags: { student: 'studentId', owner: 'studentId' } } as const;
const OF_LINK = { tags: { account: 'accountId', subject: 'subjectHash' } } as const;

@DomainEvent('account.created', {
  tags: { account: 'accountId', username: 'usernameHash', owner: 'studentId' },
})
@Personal(THE_ACCOUNT, { username: ERASED_USERNAME })
export class AccountCreated {
  constructor(
    readonly accountId: string,
    readonly username: string,
    readonly usernameHash: string,
    readonly roles: readonly Role[],
    readonly studentId: string | null,
  ) {}
}

@DomainEvent('account.roles-changed', OF_ACCOUNT)
export class AccountRolesChanged {
  constructor(
    readonly accountId: string,
    readonly roles: readonly Role[],
  ) {}
}

@DomainEvent('account.disabled', OF_ACCOUNT)
export class AccountDisabled {
  constructor(readonly accountId: string) {}
}

@DomainEvent('account.enabled', OF_ACCOUNT)
export class AccountEnabled {
  constructor(readonly accountId: string) {}
}

/** Follows the account's disabling, and frees its user name. */
@DomainEvent('account.erased', { tags: { account: 'accountId', username: 'usernameHash' } })
export class AccountErased {
  constructor(
    readonly accountId: string,
    readonly usernameHash: string,
  ) {}
}

@DomainEvent('account.password-changed', OF_ACCOUNT)
export class PasswordChanged {
  constructor(readonly accountId: string) {}
}

@DomainEvent('account.password-rehashed', OF_ACCOUNT)
export class PasswordRehashed {
  constructor(readonly accountId: string) {}
}

@DomainEvent('account.logged-in', OF_ACCOUNT)
export class LoggedIn {
  constructor(
    readonly accountId: string,
    readonly sessionId: string,
    readonly expiresAt: string,
  ) {}
}

@DomainEvent('account.logged-out', OF_ACCOUNT)
export class LoggedOut {
  constructor(
    readonly accountId: string,
    readonly sessionId: string,
  ) {}
}

/** One of a provider's users may now log in to the account. `subjectHash` is keyed. */
@DomainEvent('account.linked', OF_LINK)
export class ProviderLinked {
  constructor(
    readonly accountId: string,
    readonly issuer: string,
    readonly subjectHash: string,
  ) {}
}

/** Frees the provider's user for another account. */
@DomainEvent('account.unlinked', OF_LINK)
export class ProviderUnlinked {
  constructor(
    readonly accountId: string,
    readonly subjectHash: string,
  ) {}
}

/** An invitation is due. Its link is made when the mail goes out. */
@DomainEvent('account.invited', OF_INVITEE)
export class StudentInvited {
  constructor(readonly studentId: string) {}
}

/** No invitation before this can be accepted. */
@DomainEvent('account.invitation-revoked', OF_INVITEE)
export class InvitationRevoked {
  constructor(readonly studentId: string) {}
}

/** A reset link is due. Both ids are null if what was typed named no account that can get one. */
@DomainEvent('account.reset-requested', { tags: { account: 'accountId', owner: 'studentId' } })
export class ResetRequested {
  constructor(
    readonly accountId: string | null,
    readonly studentId: string | null,
  ) {}
}

export type DenialReason = 'unknown_username' | 'wrong_password' | 'disabled';

/** An unknown user name is not kept, since it is often a password typed in the wrong field. */
@DomainEvent('account.login-denied', OF_ACCOUNT)
export class LoginDenied {
  constructor(
    readonly accountId: string | null,
    readonly reason: DenialReason,
  ) {}
}
