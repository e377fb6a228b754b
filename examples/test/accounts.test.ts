import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { InvalidInput, Models } from 'rollbook-toolkit';
import { forAggregate, Scenario } from 'rollbook-toolkit/testing';
import { Account, InsufficientFunds } from '../src/accounts/account.js';
import { AccountsModule } from '../src/accounts/accounts.module.js';
import { AccountCredited, AccountDebited, AccountOpened } from '../src/accounts/events.js';
import { OpenAccount, Transfer } from '../src/accounts/messages.js';
import { Money } from '../src/accounts/money.js';
import { Printer } from '../src/accounts/receipts.js';
import { RegisterUser } from '../src/users/commands.js';
import { UserName } from '../src/users/user-name.js';
import { UsersModule } from '../src/users/users.module.js';

const euros = (cents: bigint) => new Money({ cents, currency: 'EUR' });

describe('money', () => {
  it('is equal by content, and never negative', () => {
    assert.ok(euros(2n).plus(euros(3n)).equals(euros(5n)));
    assert.throws(() => euros(-1n), InvalidInput);
  });
});

describe('an account', () => {
  it('pays what it has, and no more', async () => {
    await forAggregate(Account, 'a1')
      .given(new AccountOpened('a1', 'u1', euros(100n)))
      .when((account) => account.debit(euros(100n)))
      .thenState({ balance: euros(0n), version: 2 })
      .when((account) => account.debit(euros(1n)))
      .thenThrows(InsufficientFunds);
  });
});

describe('transfers', () => {
  let scenario: Scenario;
  const printed: string[] = [];
  const opened = [
    new RegisterUser('u1', new UserName('ada')),
    new OpenAccount('a1', 'u1', euros(100n)),
    new OpenAccount('a2', 'u1', euros(0n)),
    new OpenAccount('a3', 'u1', new Money({ cents: 0n, currency: 'USD' })),
  ];
  const transfer = new Transfer('a1', 'a2', euros(60n));

  before(async () => {
    const imports = [UsersModule, AccountsModule];
    scenario = await Scenario.start({
      imports,
      tenant: 'acme',
      override: (builder) =>
        builder.overrideProvider(Printer).useValue({ print: (text: string) => printed.push(text) }),
      eventSourcing: { strict: true },
    });
  });
  after(() => scenario.close());

  it('books both sides, and spends the same money once', async () => {
    await scenario
      .given(opened)
      .race(transfer, transfer)
      .thenEvents(new AccountDebited('a1', euros(60n)), new AccountCredited('a2', euros(60n)))
      .thenThrows(InsufficientFunds);
  });

  it('books neither side when the second refuses', async () => {
    await scenario
      .given(opened)
      .when(new Transfer('a1', 'a3', euros(60n)))
      .thenThrows('wrong_currency')
      .thenEvents();
  });

  it("does not find another tenant's accounts", async () => {
    await scenario
      .given(opened)
      .as({ tenant: 'zenith' })
      .when(transfer)
      .thenThrows('account_not_found');
  });

  it('prints the receipts of each account in order', async () => {
    await scenario
      .given(opened, () => printed.splice(0))
      .when(transfer, new Transfer('a2', 'a1', euros(5n)))
      .thenAssert(() =>
        assert.deepEqual(
          printed.filter((text) => text.includes('a1')),
          ['acme a1: -60 EUR cents', 'acme a1: +5 EUR cents'],
        ),
      );
  });

  it('loads a long history from its snapshot', async (test) => {
    const cents = Array.from({ length: 25 }, () => new Transfer('a1', 'a2', euros(1n)));
    await scenario
      .given(opened, cents)
      .when(async () => {
        // Each event that is applied subtracts once.
        const minus = test.mock.method(Money.prototype, 'minus');
        const { balance, version } = await scenario.get(Models).load(Account, 'a1');
        return { balance, version, applied: minus.mock.callCount() };
      })
      .thenResult({ balance: euros(75n), version: 26, applied: 6 });
  });
});
