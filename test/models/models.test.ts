import { AsyncResource } from 'node:async_hooks';
import {
  AggregateNotFound,
  AppendConflict,
  Models,
  recordedBy,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';
import {
  Account,
  applied,
  Book,
  Booked,
  BookHandler,
  counter,
  Name,
  Opened,
  Savings,
  Viewed,
  YearClosed,
} from './accounts.js';

describe('a model with no store', () => {
  it('applies what it records at once', () => {
    const account = new Account('a').open().book(5);
    expect([account.balance, account.version]).toEqual([5, 2]);
    expect(recordedBy(account)).toEqual([new Opened('a'), new Booked('a', 5)]);
  });

  it('does not apply a recorded event that its query would never load', () => {
    expect(new Name('ada').claim('a', 'bo').taken).toBe(false);
    expect(new Name('ada').claim('a').taken).toBe(true);
  });

  it.each([
    ['of another aggregate', new Booked('b', 1), /lacks the tag "account:a"/],
    ['outside its history', new Viewed('a'), /no @On method applies/],
    ['that starts a subtype', new Opened('a', 'savings'), /does not start this class/],
    ['that is not declared', { amount: 1 }, /is not an event class/],
  ])('refuses an event %s', (_name, event, message) => {
    const account = new Account('a');
    expect(() => account.do(event)).toThrow(message);
    expect(recordedBy(account)).toEqual([]);
  });
});

describe('on the store', () => {
  const toolkit = useToolkit({
    providers: [BookHandler],
    options: { conflicts: { maxAttempts: 6, retryDelayMs: 1 } },
  });
  let models: Models;
  let handler: BookHandler;
  let id: string;
  const book = (...amounts: number[]) =>
    toolkit.store.append(amounts.map((amount) => new Booked(id, amount)));
  const opened = async (accountId: string = crypto.randomUUID()) => {
    const account = models.create(Account, accountId).open();
    await models.save(account);
    return account;
  };

  beforeEach(async () => {
    models = toolkit.app.get(Models);
    handler = Object.assign(toolkit.app.get(BookHandler), { runs: 0, meanwhile: undefined });
    ({ id } = await opened());
    applied.length = 0;
  });

  describe('an aggregate', () => {
    it('loads what it saved, and can be saved again with no new load', async () => {
      const account = await models.load(Account, id);
      await models.save(account.book(5));
      await models.save(account.book(2));
      const loaded = await models.load(Account, id);
      expect([loaded.balance, loaded.version, account.version]).toEqual([7, 3, 3]);
    });

    it('is not found when only foreign events have its tag', async () => {
      await toolkit.store.append(new Viewed('nobody'));
      expect(await models.find(Account, 'nobody')).toBeUndefined();
      const error = await models.load(Account, 'nobody').catch((thrown) => thrown);
      expect(error).toBeInstanceOf(AggregateNotFound);
      expect(error).toMatchObject({ code: 'account_not_found', kind: 'not_found' });
    });

    it('conflicts with an event of its history, and with no other', async () => {
      const account = await models.load(Account, id);
      await toolkit.store.append([new Viewed(id), new Booked('another', 1)]);
      await models.save(account.book(1));
      await book(1);
      await expect(models.save(account.book(1))).rejects.toThrow(AppendConflict);
    });

    it('cannot be created twice, or saved twice at once', async () => {
      await expect(opened(id)).rejects.toThrow(AppendConflict);
      const account = (await models.load(Account, id)).book(1);
      const saving = models.save(account);
      await expect(models.save(account)).rejects.toThrow('already being saved');
      await saving;
    });

    it('is loaded as the subtype that its first event names', async () => {
      await models.save(models.create(Savings, 'saver').open('savings'));
      expect(await models.load(Account, 'saver')).toBeInstanceOf(Savings);
      expect(await models.load(Account, id)).not.toBeInstanceOf(Savings);
      expect(await models.find(Savings, id)).toBeUndefined();
    });

    it('starts at its last closing event, and keeps its version', async () => {
      await book(1, 2);
      await toolkit.store.append([new YearClosed(id, 3), new Booked(id, 4), new YearClosed(id, 7)]);
      await book(10);
      const account = await models.load(Account, id);
      expect([account.balance, account.version, applied]).toEqual([17, 7, [10]]);
    });
  });

  describe('several models', () => {
    it('are each checked from where they were loaded', async () => {
      const early = await models.load(Account, id);
      const late = (await opened()).book(3);
      const { eventIds } = await models.save(early.book(1), late);
      expect(eventIds).toHaveLength(2);
    });

    it('are saved all or not at all, also when the stale one recorded nothing', async () => {
      const name = await models.load(new Name('ada'));
      await models.save(new Name('ada').claim('first'));
      const account = (await models.load(Account, id)).book(1);
      await expect(models.save(account, name)).rejects.toThrow(AppendConflict);
      expect((await models.load(Account, id)).balance).toBe(0);
    });

    it('never go on from a state that lacks what a neighbour saved', async () => {
      const name = await models.load(new Name('bo'));
      await models.save(models.create(Account, 'bo').open('current', 'bo'), name);
      await expect(models.save(name.claim('second'))).rejects.toThrow(AppendConflict);
    });
  });

  describe('a handler that meets a conflict', () => {
    it('runs again until each of several racing commands is decided', async () => {
      await book(3);
      const outcomes = range(5).map(() => outcomeOf(toolkit.commands.execute(new Book(id, -1))));
      expect((await Promise.all(outcomes)).sort()).toEqual([
        'ok',
        'ok',
        'ok',
        'overdrawn',
        'overdrawn',
      ]);
      expect(handler.runs).toBeGreaterThan(5);
    });

    it('gives up after the stated number of attempts', async () => {
      handler.meanwhile = AsyncResource.bind(() => book(1));
      await expect(toolkit.commands.execute(new Book(id, 1))).rejects.toThrow(AppendConflict);
      expect(handler.runs).toBe(6);
    });

    it('does not run again once it has stored something', async () => {
      handler.meanwhile = () => runInContext({ actor: 'itself' }, () => book(1));
      await expect(toolkit.commands.execute(new Book(id, 1))).rejects.toThrow(AppendConflict);
      expect(handler.runs).toBe(1);
    });

    it('keeps its idempotency key and its reply', async () => {
      const send = () =>
        runInContext({ idempotencyKey: id }, () => toolkit.commands.execute(new Book(id, 1)));
      let intrude!: () => void;
      const intrusion = new Promise<void>((resolve) => (intrude = resolve)).then(() => book(10));
      handler.meanwhile = () => (intrude(), intrusion);
      const first = await send();
      expect(first).toMatchObject({ run: 2 });
      expect(await send()).toEqual(first);
      expect((await models.load(Account, id)).balance).toBe(11);
    });
  });

  describe('a snapshot', () => {
    const Counter = counter(1);
    const reload = async (model = new Counter(id)) => {
      applied.length = 0;
      return { total: (await models.load(model)).total, applied: applied.length };
    };

    it('gives 7 after 7 increments with one every 5', async () => {
      for (const amount of range(7, 1)) {
        await book(amount);
        await reload();
      }
      const model = new Counter(id);
      expect(await reload(model)).toEqual({ total: 7, applied: 3 });
      expect(model.seen).toEqual(new Map(range(7, 1).map((n) => [n, new Date(n)])));
    });

    it.each([
      ['its state is not JSON', `UPDATE rollbook.snapshots SET state = '{'`],
      ['its state was changed', `UPDATE rollbook.snapshots SET state = '[["total", 99]]'`],
      ['the epoch has moved', 'UPDATE rollbook.store SET epoch = epoch + 1'],
    ])('is ignored and replaced when %s', async (_name, statement) => {
      await book(...range(6));
      await reload();
      await toolkit.dataSource.query(statement);
      expect(await reload()).toEqual({ total: 6, applied: 6 });
      expect(await reload()).toEqual({ total: 6, applied: 0 });
    });

    it('is dropped by a new version, or by another starting state', async () => {
      await book(...range(6));
      await reload();
      expect(await reload(new Counter(id, 100))).toEqual({ total: 106, applied: 6 });
      await reload();
      expect(await reload(new (counter(2))(id))).toEqual({ total: 6, applied: 6 });
    });

    it('is not taken of a state that would come back different', async () => {
      await book(...range(6, -1));
      await reload();
      expect(await reload()).toEqual({ total: 6, applied: 6 });
    });
  });
});
