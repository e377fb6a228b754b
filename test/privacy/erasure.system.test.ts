import { Injectable } from '@nestjs/common';
import { CommandHandler, EventsHandler, ofType, Saga } from '@nestjs/cqrs';
import { map, type Observable } from 'rxjs';
import {
  DomainError,
  Durable,
  Inline,
  Lanes,
  Rebuilds,
  Relay,
  schedule,
  type CloudEvent,
} from '../../src/event-sourcing/index.js';
import { describeOnServer } from '../support/postgres.js';
import { latch, outcomeOf, range } from '../support/toolkit.js';
import { tablesHolding } from '../support/traces.js';
import { until } from '../support/until.js';
import {
  CheckIn,
  forgetting,
  GuestArrived,
  GuestDined,
  GuestForgotten,
  register,
} from './fixtures/guests.js';
import { useInns } from './fixtures/use-inns.js';

const QUICK = { consumers: { pollIntervalMs: 20, maxAttempts: 1 } };

function follower(name: string, handle: (event: GuestArrived) => unknown, options = {}) {
  @EventsHandler(GuestArrived)
  @Durable(name, { start: 'beginning', ...options })
  class Follower {
    handle = handle;
  }
  return Follower;
}

describeOnServer('an erasure', () => {
  const start = useInns();

  it('reaches old versions, paused projectors and an unfinished rebuild', async () => {
    const old = await start([register('guests', { inline: true })]);
    await old.store.append([new GuestArrived('ada', 'Lovelace'), new GuestArrived('bob', 'Hooke')]);
    await old.stop();
    const inn = await start(
      [register('guests', { inline: true, version: 2 }), register('paused')],
      QUICK,
    );
    await until(async () => (await inn.sql('TABLE inn.paused_v1')).length === 2);
    await inn.consumers.pause('paused');
    const stop = new AbortController();
    const rebuilds = inn.app.get(Rebuilds);
    await outcomeOf(
      rebuilds.rebuild('guests', { signal: stop.signal, onProgress: () => stop.abort() }),
    );
    const tables = ['guests_v1', 'guests_v2', 'guests_v2_new', 'paused_v1'];
    expect(await tablesHolding(inn.dataSource, 'Lovelace')).toEqual(tables);

    await inn.store.append([new GuestDined('ada'), ...forgetting('ada')]);
    expect(await tablesHolding(inn.dataSource, 'Lovelace')).toEqual([]);
    expect(await tablesHolding(inn.dataSource, 'Hooke')).toEqual(tables);
    expect((await rebuilds.verify('guests')).identical).toBe(true);
    await rebuilds.rebuild('guests');
    await rebuilds.rebuild('paused');
    expect(await tablesHolding(inn.dataSource, 'Lovelace')).toEqual([]);
  });

  it('holds for personal events that come late in a large batch', async () => {
    const seen: object[] = [];
    const inn = await start([register('guests', { inline: true }, (event) => seen.push(event))]);
    await inn.store.append([new GuestArrived('ada', 'Lovelace'), new GuestArrived('bob', 'Hooke')]);
    await inn.store.append(forgetting('ada'));
    seen.length = 0;
    const meals = range(40).map(() => new GuestDined('bob'));
    const late = [new GuestArrived('ada', 'Lovelace'), new GuestArrived('cy', 'Twombly')];

    await Promise.all([...meals, ...late].map((event) => inn.store.append(event)));

    expect(seen).toEqual([...meals, new GuestArrived('ada', 'somebody'), late[1]]);
    expect(await tablesHolding(inn.dataSource, 'Lovelace')).toEqual([]);
    expect(await tablesHolding(inn.dataSource, 'Twombly')).toEqual(['guests_v1']);
  });

  it('is undone with its events', async () => {
    @EventsHandler(GuestForgotten)
    @Inline()
    class Veto {
      handle() {
        throw new DomainError('unpaid', 'The bill is open.');
      }
    }
    const { store, names } = await start([Veto]);
    const outcomes = await Promise.all([
      outcomeOf(store.append(new GuestArrived('ada', 'Ada'))),
      outcomeOf(store.append(forgetting('ada'))),
    ]);
    expect(outcomes).toEqual(['ok', 'unpaid']);
    expect(await names()).toEqual(['Ada']);
  });

  it.each([
    ['an event', GuestArrived, 'Germain'],
    ['a row', GuestDined, 'Noether'],
  ])('overtakes a batch on another instance that has read %s', async (_what, type, name) => {
    const [reached, release] = [latch(), latch()];
    const slow = register(
      'slow',
      {},
      (event) => event instanceof type && (reached.open(), release.opened),
    );
    const [projecting, erasing] = [await start([slow], QUICK), await start()];
    await erasing.store.append(new GuestArrived('ada', name));
    if (type === GuestDined)
      await until(async () => (await erasing.sql('TABLE inn.slow_v1')).length === 1);
    await erasing.store.append(new GuestDined('ada'));
    await reached.opened;
    await erasing.store.append(forgetting('ada'));
    release.open();

    await until(async () => (await erasing.sql('TABLE inn.slow_v1'))[0]?.meals === 1);
    expect(await tablesHolding(erasing.dataSource, name)).toEqual([]);
    expect(await projecting.names()).toEqual(['somebody']);
  });

  it('removes stored error texts, also of an attempt that fails after it', async () => {
    const [reached, release] = [latch(), latch()];
    const bounce = ({ name }: GuestArrived) => Promise.reject(new Error(`No mailbox for ${name}`));
    const late = (event: GuestArrived) => (
      reached.open(),
      release.opened.then(() => bounce(event))
    );
    const inn = await start(
      [
        follower('halts', bounce),
        follower('parks', bounce, { parkBy: 'guest' }),
        follower('halts-late', late),
        follower('parks-late', late, { parkBy: 'guest' }),
      ],
      QUICK,
    );
    await inn.store.append(new GuestArrived('ada', 'Somerville'));
    const lane = await inn.app.get(Lanes).open('arrivals');
    await outcomeOf(
      lane.submit(() => Promise.reject(new DomainError('full', 'No room for Somerville'))),
    );
    await reached.opened;
    await until(async () => (await tablesHolding(inn.dataSource, 'Somerville')).length === 3);

    await inn.store.append(forgetting('ada'));
    release.open();
    const ERRORS = `SELECT error FROM inn.checkpoints WHERE error IS NOT NULL UNION ALL SELECT error FROM inn.parked_events`;
    await until(async () => (await inn.sql(ERRORS)).length === 4);
    expect(await tablesHolding(inn.dataSource, 'Somerville')).toEqual([]);
  });

  it('removes the error text of a stored command that fails after it', async () => {
    const [reached, release] = [latch(), latch()];
    @CommandHandler(CheckIn)
    class Bounces {
      async execute({ name }: CheckIn) {
        reached.open();
        await release.opened;
        throw new Error(`No mailbox for ${name}`);
      }
    }
    const inn = await start([Bounces], QUICK);
    await inn.store.append(schedule(new CheckIn('ada', 'Kovalevskaya')));
    await reached.opened;
    await inn.store.append(forgetting('ada'));
    release.open();

    await until(async () => (await inn.sql('SELECT error FROM inn.stored_commands'))[0].error);
    expect(await tablesHolding(inn.dataSource, 'Kovalevskaya')).toEqual([]);
  });

  it('leaves nothing when it answers, while others write, project and rebuild', async () => {
    const projectors = () => [register('near', { inline: true }), register('far')];
    const [one, two] = [await start(projectors(), QUICK), await start(projectors(), QUICK)];
    let erasing = true;
    const rebuilding = ['near', 'far'].map(async (name) => {
      while (erasing) await two.app.get(Rebuilds).rebuild(name);
    });
    const left = [];
    for (const n of range(25)) {
      await two.store.append(new GuestArrived(`g${n}`, `Secret-${n}-`));
      await Promise.all([
        two.store.append([new GuestDined(`g${n}`), new GuestArrived(`g${n}`, `Secret-${n}-`)]),
        one.store.append(forgetting(`g${n}`)),
      ]);
      const SERVED = `TABLE inn.near_v1 UNION ALL TABLE inn.far_v1`;
      left.push(...(await one.sql(SERVED)).filter(({ name }: any) => name !== 'somebody'));
    }
    erasing = false;
    await Promise.all(rebuilding);

    expect(left).toEqual([]);
    expect(await tablesHolding(one.dataSource, 'Secret-')).toEqual([]);
  });

  it('keeps a durable handler from going on with a page that it read before', async () => {
    const [reached, release] = [latch(), latch()];
    const seen: string[] = [];
    const slow = follower('slow', async ({ name }) => {
      const since = performance.now();
      seen.push(name);
      reached.open();
      await release.opened;
      await until(() => performance.now() - since > 60);
    });
    const { store } = await start([slow], QUICK);
    await store.append([new GuestArrived('bob', 'Bob'), new GuestArrived('ada', 'Ada')]);
    await reached.opened;
    await store.append(forgetting('ada'));
    release.open();

    await until(() => seen.length === 2);
    expect(seen).toEqual(['Bob', 'somebody']);
  });

  it('need not reach relays, which send fallbacks, or what sagas store, which is sealed', async () => {
    const sent: Record<string, unknown> = {};
    const relay = (name: string, personal?: boolean) => {
      @Relay(name, { source: '/inn', events: [GuestArrived], start: 'beginning', personal })
      class Producer {
        async produce({ data }: CloudEvent) {
          sent[name] = (data as { name: string }).name;
        }
      }
      return Producer;
    };
    @Injectable()
    class Returns {
      @Saga()
      @Durable('returns', { start: 'beginning' })
      returns = (events$: Observable<object>) =>
        events$.pipe(
          ofType(GuestArrived),
          map(({ guestId, name }) =>
            schedule(new CheckIn(guestId, name), { at: new Date('2999-01-01') }),
          ),
        );
    }
    const inn = await start([relay('plain'), relay('trusted', true), Returns], QUICK);
    await inn.store.append(new GuestArrived('ada', 'Herschel'));

    await until(() => Object.keys(sent).length === 2);
    await until(async () => (await inn.sql('TABLE inn.stored_commands')).length === 1);
    expect(sent).toEqual({ plain: 'somebody', trusted: 'Herschel' });
    expect(await tablesHolding(inn.dataSource, 'Herschel')).toEqual([]);
  });
});
