import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import {
  AccountCreated,
  AccountDisabled,
  AccountEnabled,
  AccountErased,
  AccountRolesChanged,
} from '../events.js';
import { AccountRow } from './account-row.entity.js';

/** Inline, because every request takes its caller's roles from here. */
@Projector('accounts', { version: 1, entities: [AccountRow], inline: true })
export class AccountsProjector {
  @On(AccountCreated)
  add(event: AccountCreated, { rows }: ProjectionContext): void {
    const { accountId, username, usernameHash, studentId } = event;
    const roles = [...event.roles];
    rows(AccountRow).put({ accountId, username, usernameHash, roles, studentId, disabled: false });
  }

  @On(AccountRolesChanged)
  async changeRoles(event: AccountRolesChanged, { rows }: ProjectionContext): Promise<void> {
    (await rows(AccountRow).get(event.accountId)).roles = [...event.roles];
  }

  @On(AccountDisabled)
  async disable({ accountId }: AccountDisabled, { rows }: ProjectionContext): Promise<void> {
    (await rows(AccountRow).get(accountId)).disabled = true;
  }

  @On(AccountEnabled)
  async enable({ accountId }: AccountEnabled, { rows }: ProjectionContext): Promise<void> {
    (await rows(AccountRow).get(accountId)).disabled = false;
  }

  /** In a rebuild too, no login may find the row by a name that is free again. */
  @On(AccountErased)
  async freeName({ accountId }: AccountErased, { rows }: ProjectionContext): Promise<void> {
    (await rows(AccountRow).get(accountId)).usernameHash = '';
  }
}
