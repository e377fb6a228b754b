import { Injectable } from '@nestjs/common';
import {
  type AppendResult,
  DomainError,
  EventRepository,
  fold,
  HandlesCommand,
  HandlesQuery,
  Models,
} from 'rollbook-toolkit';
import { nameOf, UserNotFound } from '../users/users.js';
import { Account } from './account.js';
import { AccountOpened } from './events.js';
import { type Balance, ListBalances, OpenAccount, Transfer } from './messages.js';

const accountsOf = fold({ tags: ['owner'], initial: [] as readonly string[] }).on(
  AccountOpened,
  (ids, { accountId }) => [...ids, accountId],
);

@Injectable()
export class Accounts {
  constructor(
    private readonly models: Models,
    private readonly repository: EventRepository,
  ) {}

  /** A user is never removed, so that check needs no lock. */
  @HandlesCommand(OpenAccount)
  async open({ accountId, ownerId, deposit }: OpenAccount): Promise<AppendResult> {
    const owner = nameOf({ user: ownerId });
    if (!(await this.repository.state({ owner })).owner) throw new UserNotFound(ownerId);
    if (await this.models.find(Account, accountId)) {
      throw new DomainError('account_exists', `The id "${accountId}" is taken. Choose another.`);
    }
    const account = this.models.create(Account, accountId);
    account.open(ownerId, deposit);
    return this.models.save(account);
  }

  /** If either account changes between its load and the save, this runs again. */
  @HandlesCommand(Transfer)
  async transfer({ from, to, amount }: Transfer): Promise<AppendResult> {
    if (from === to) throw new DomainError('same_account', 'Name two different accounts.');
    const source = await this.models.load(Account, from);
    const target = await this.models.load(Account, to);
    source.debit(amount);
    target.credit(amount);
    return this.models.save(source, target);
  }

  @HandlesQuery(ListBalances)
  async balances({ ownerId }: ListBalances): Promise<Balance[]> {
    const owned = accountsOf({ owner: ownerId });
    const { ids } = await this.repository.state({ ids: owned });
    const accounts = await Promise.all(ids.map((id) => this.models.load(Account, id)));
    return accounts.map(({ id, balance }) => ({ accountId: id, balance }));
  }
}
