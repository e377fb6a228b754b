import { CommandHandler } from '@nestjs/cqrs';
import {
  Aggregate,
  AggregateOf,
  ClosedBy,
  DomainCommand,
  DomainError,
  DomainEvent,
  Model,
  Models,
  On,
  Snapshot,
  Subtype,
} from '../../src/event-sourcing/index.js';

@DomainEvent('account.opened', { tags: { account: 'accountId', name: 'name' } })
export class Opened {
  constructor(
    readonly accountId: string,
    readonly kind = 'current',
    readonly name?: string,
  ) {}
}

@DomainEvent('account.booked', { tags: { account: 'accountId' } })
export class Booked {
  constructor(
    readonly accountId: string,
    readonly amount: number,
  ) {}
}

@DomainEvent('account.year-closed', { tags: { account: 'accountId' } })
export class YearClosed {
  constructor(
    readonly accountId: string,
    readonly balance: number,
  ) {}
}

@DomainEvent('account.viewed', { tags: { account: 'accountId' } })
export class Viewed {
  constructor(readonly accountId: string) {}
}

/** The amounts that any account has applied, to show where a load started. */
export const applied: number[] = [];

@AggregateOf({ tag: 'account', events: [Opened] })
@ClosedBy(YearClosed)
export class Account extends Aggregate {
  balance = 0;

  open(kind?: string, name?: string) {
    return this.do(new Opened(this.id, kind, name));
  }

  book(amount: number) {
    if (this.balance + amount < 0) throw new DomainError('overdrawn', 'Too little money.');
    return this.do(new Booked(this.id, amount));
  }

  do(event: object) {
    this.record(event);
    return this;
  }

  @On(Booked)
  add({ amount }: Booked) {
    applied.push(amount);
    this.balance += amount;
  }

  @On(YearClosed)
  carryOver({ balance }: YearClosed) {
    this.balance = balance;
  }
}

@Subtype(Opened, ({ kind }) => kind === 'savings')
export class Savings extends Account {}

export class Name extends Model {
  taken = false;

  constructor(private readonly name: string) {
    super();
  }

  query() {
    return [{ types: [Opened], tags: [`name:${this.name}`] }];
  }

  claim(accountId: string, name = this.name) {
    this.record(new Opened(accountId, 'current', name));
    return this;
  }

  @On(Opened)
  take() {
    this.taken = true;
  }
}

export function counter(version: number) {
  @Snapshot('counter', { version, every: 5 })
  class Counter extends Model {
    seen = new Map<number, Date>();
    extra: unknown;

    constructor(
      private readonly id: string,
      public total = 0,
    ) {
      super();
    }

    query() {
      return [{ tags: [`account:${this.id}`] }];
    }

    @On(Booked)
    add({ amount }: Booked) {
      applied.push(amount);
      this.total += 1;
      this.seen.set(amount, new Date(amount));
      if (amount < 0) this.extra = new Viewed('an instance of a class');
    }
  }
  return Counter;
}

@DomainCommand('account.book')
export class Book {
  constructor(
    readonly accountId: string,
    readonly amount: number,
  ) {}
}

@CommandHandler(Book)
export class BookHandler {
  runs = 0;
  /** Runs between the load and the save. */
  meanwhile: (() => Promise<unknown>) | undefined;

  constructor(private readonly models: Models) {}

  async execute({ accountId, amount }: Book) {
    const run = ++this.runs;
    const account = await this.models.load(Account, accountId);
    await this.meanwhile?.();
    return this.models.save([account.book(amount)], { reply: { run } });
  }
}
