import { Aggregate, AggregateOf, erase, On } from '../../event-sourcing/index.js';
import { type Role, ROLES } from '../../platform/index.js';
import { AccountIsErased } from '../errors.js';
import {
  AccountCreated,
  AccountDisabled,
  AccountEnabled,
  AccountErased,
  AccountRolesChanged,
  PasswordChanged,
  PasswordRehashed,
  ProviderLinked,
  ProviderUnlinked,
} from '../events.js';

export interface HashedUsername {
  readonly username: string;
  readonly usernameHash: string;
}

/** The user of a sign-in provider who may log in to an account. */
export interface ProviderLink {
  readonly issuer: string;
  readonly subjectHash: string;
}

const inOrder = (roles: readonly Role[]): Role[] => ROLES.filter((role) => roles.includes(role));

/** Logins are not in its history: nothing is decided on them, and they never stop coming. */
@AggregateOf({ tag: 'account', events: [PasswordChanged, PasswordRehashed] })
export class Account extends Aggregate {
  usernameHash = '';
  roles: readonly Role[] = [];
  studentId: string | null = null;
  disabled = false;
  erased = false;
  link: ProviderLink | null = null;

  /** Whether it may do more than a student. */
  get isStaff(): boolean {
    return this.roles.some((role) => role !== 'student');
  }

  open(
    { username, usernameHash }: HashedUsername,
    roles: readonly Role[],
    studentId: string | null,
  ): void {
    this.record(new AccountCreated(this.id, username, usernameHash, inOrder(roles), studentId));
  }

  changeRoles(roles: readonly Role[]): void {
    this.refuseIfErased();
    const wanted = inOrder(roles);
    if (wanted.join() !== this.roles.join()) this.record(new AccountRolesChanged(this.id, wanted));
  }

  disable(): void {
    if (!this.disabled) this.record(new AccountDisabled(this.id));
  }

  enable(): void {
    this.refuseIfErased();
    if (this.disabled) this.record(new AccountEnabled(this.id));
  }

  erase(): void {
    if (this.erased) return;
    this.disable();
    this.unlink();
    this.record(new AccountErased(this.id, this.usernameHash));
    this.record(erase({ account: this.id }));
  }

  changePassword(): void {
    this.refuseIfErased();
    this.record(new PasswordChanged(this.id));
  }

  rehashPassword(): void {
    this.record(new PasswordRehashed(this.id));
  }

  linkTo({ issuer, subjectHash }: ProviderLink): void {
    this.refuseIfErased();
    if (this.link?.subjectHash === subjectHash) return;
    this.unlink();
    this.record(new ProviderLinked(this.id, issuer, subjectHash));
  }

  unlink(): void {
    if (this.link) this.record(new ProviderUnlinked(this.id, this.link.subjectHash));
  }

  @On(ProviderLinked)
  applyLinked({ issuer, subjectHash }: ProviderLinked): void {
    this.link = { issuer, subjectHash };
  }

  @On(ProviderUnlinked)
  applyUnlinked(): void {
    this.link = null;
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

  @On(AccountErased)
  applyErased(): void {
    this.erased = true;
  }

  private refuseIfErased(): void {
    if (this.erased) throw new AccountIsErased(this.id);
  }
}
