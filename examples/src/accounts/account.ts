import { Aggregate, AggregateOf, DomainError, On, Snapshot } from 'rollbook-toolkit';
import { AccountCredited, AccountDebited, AccountOpened } from './events.js';
import { Money } from './money.js';

export class InsufficientFunds extends DomainError {
  constructor(accountId: string) {
    super('insufficient_funds', `Account "${accountId}" does not cover this amount.`);
  }
}

@AggregateOf({ tag: 'account' })
@Snapshot('account', { version: 1, every: 20 })
export class Account extends Aggregate {
  balance = new Money({ cents: 0n, currency: 'EUR' });

  open(ownerId: string, deposit: Money): void {
    this.record(new AccountOpened(this.id, ownerId, deposit));
  }

  debit(amount: Money): void {
    if (!this.balance.covers(amount)) throw new InsufficientFunds(this.id);
    this.record(new AccountDebited(this.id, amount));
  }

  credit(amount: Money): void {
    this.record(new AccountCredited(this.id, amount));
  }

  @On(AccountOpened)
  applyOpening({ deposit }: AccountOpened): void {
    this.balance = deposit;
  }

  @On(AccountDebited)
  applyDebit({ amount }: AccountDebited): void {
    this.balance = this.balance.minus(amount);
  }

  @On(AccountCredited)
  applyCredit({ amount }: AccountCredited): void {
    this.balance = this.balance.plus(amount);
  }
}
