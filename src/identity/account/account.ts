import { Aggregate, AggregateOf, On } from '../../event-sourcing/index.js';
import { type Role, ROLES } from '../../platform/index.js';
import {
  AccountCreated,
  AccountDisabled,
  AccountEnabled,
  AccountRolesChanged,
  PasswordChanged,
  PasswordRehashed,
} from '../events.js';

export interface HashedUsername {
  readonly username: string;
  readonly usernameHash: string;
}

const inOrder = (roles: readonly Role[]): Role[] => ROLES.filter((role) => roles.includes(role));

/** Logins are not in its history: nothing is decided on them, and they never stop coming. */
@AggregateOf({ tag: 'account', events: [PasswordChanged, PasswordRehashed] })
export class Account extends Aggregate {
  usernameHash = '';
  roles: readonly Role[] = [];
  studentId: string | null = null;
  disabled = false;

  open(
    { username, usernameHash }: HashedUsername,
    roles: readonly Role[],
    studentId: string | null,
  ): void {
    this.record(new AccountCreated(this.id, username, usernameHash, inOrder(roles), studentId));
  }

  changeRoles(roles: readonly Role[]): void {
    const wanted = inOrder(roles);
    if (wanted.join() !== this.roles.join()) this.record(new AccountRolesChanged(this.id, wanted));
  }

  disable(): void {
    if (!this.disabled) this.record(new AccountDisabled(this.id));
  }

  enable(): void {
    if (this.disabled) this.record(new AccountEnabled(this.id));
  }

  changePassword(): void {
    this.record(new PasswordChanged(this.id));
  }

  rehashPassword(): void {
    this.record(new PasswordRehashed(this.id));
  }

  @On(AccountCreated)
  applyCreated({ usernameHash, roles, studentId }: AccountCreated): void {
    this.usernameHash = usernameHash;
    this.roles = roles;
    this.studentId = studentId;
  }

  @On(AccountRolesChanged)
  applyRolesChanged({ roles }: AccountRolesChanged): void {
    this.roles = roles;
  }

  @On(AccountDisabled)
  applyDisabled(): void {
    this.disabled = true;
  }

  @On(AccountEnabled)
  applyEnabled(): void {
    this.disabled = false;
  }
}
