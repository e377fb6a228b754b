import { DomainEvent } from 'rollbook-toolkit';
import { Money } from './money.js';

/** The first release knew only euros, as `cents`, and did not tag the owner. */
@DomainEvent('account.opened', {
  tags: { account: 'accountId' },
  lateTags: { owner: 'ownerId' },
  version: 2,
  upcasters: {
    1: ({ cents, ...rest }) => ({ ...rest, deposit: Money.from({ cents, currency: 'EUR' }) }),
  },
})
export class AccountOpened {
  constructor(
    readonly accountId: string,
    readonly ownerId: string,
    readonly deposit: Money,
  ) {}
}

@DomainEvent('account.debited', { tags: { account: 'accountId' } })
export class AccountDebited {
  constructor(
    readonly accountId: string,
    readonly amount: Money,
  ) {}
}

@DomainEvent('account.credited', { tags: { account: 'accountId' } })
export class AccountCredited {
  constructor(
    readonly accountId: string,
    readonly amount: Money,
  ) {}
}
