import { DomainEvent, Personal } from '../event-sourcing/index.js';
import type { Role } from '../platform/index.js';
import { ERASED_USERNAME, THE_ACCOUNT } from './personal.js';

// `username` is personal data, so no tag and no decision reads it: they use its keyed hash.
// No event holds a password, a token, or a hash of either.

const OF_ACCOUNT = { tags: { account: 'accountId' } } as const;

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

export type DenialReason = 'unknown_username' | 'wrong_password' | 'disabled';

/** An unknown user name is not kept, since it is often a password typed in the wrong field. */
@DomainEvent('account.login-denied', OF_ACCOUNT)
export class LoginDenied {
  constructor(
    readonly accountId: string | null,
    readonly reason: DenialReason,
  ) {}
}
