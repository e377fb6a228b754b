import {
  EventFeed,
  type EventSourcingOptions,
  Inbox,
  runInContext,
  Translates,
} from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { describeOnPrivateServer } from '../support/postgres.js';
import { type Proxy, startProxy } from '../support/proxy.js';
import { type Replicated, startReplicated } from '../support/replicated.js';
import { outcomeOf, range, startToolkit } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { freeBeds, NoteLeft, RoomOpened } from './fixtures/hostel.js';
import { startHostel, useCleanUp } from './fixtures/start-hostel.js';

@Translates('bell.rang')
class Bell {
  translate() {
    return [];
  }
}

const keep = useCleanUp();

describeOnPrivateServer('a primary with a synchronous standby', () => {
  let pair: Replicated, proxy: Proxy;

  beforeAll(async () => {
    pair = await startReplicated();
    proxy = await startProxy(pair.primary.url);
  });
  afterEach(() => pair.reconnectStandby());
  afterAll(async () => {
    await proxy.stop();
    await pair.stop();
  });

  const start = async (options?: EventSourcingOptions, extra = {}) =>
    keep(await startHostel(serverOptions(proxy.url, extra), { runConsumers: false, ...options }));
  /** It has no inline projector, whose row locks would make every commit wait for the standby. */
  const startBare = async (options?: EventSourcingOptions) =>
    keep(
      await startToolkit(serverOptions(proxy.url), {
        providers: [Bell],
        options: { schema: 'bare', runConsumers: false, ...options },
      }),
    );
  const someCommitWaits = async () =>
    (await pair.query(`SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'`))[0];
  async function promote() {
    await pair.promote();
    proxy.pointAt(pair.primary.url);
  }

  /** `work` must not end before the standby is back, and must then succeed. */
  async function expectToWaitForStandby(work: Promise<unknown>) {
    let outcome: unknown;
    const ending = outcomeOf(work).then((given) => (outcome = given));
    await until(async () => outcome ?? (await someCommitWaits()));
    expect(outcome).toBeUndefined();
    pair.reconnectStandby();
    expect(await ending).toBe('ok');
  }

  it.each([
    ['terminate', {}],
    ['cancel', {}],
    ['cancel', { options: '-c client_min_messages=error' }],
  ] as const)('gives no success after a wait is ended by %s, with %j', async (how, extra) => {
    const hostel = await start({}, extra);
    const room = await hostel.openRoom(1);
    pair.isolateStandby();
    const booking = hostel.book(room, 'ada');
    await until(() => pair.interruptWaits(how));
    await until(async () => (await hostel.bookings(room)).length === 1);

    await expectToWaitForStandby(booking);
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });

  it('says "outcome unknown" while the standby is away, also to a repeat under the key', async () => {
    const hostel = await start({ writer: { holdLimitMs: 600, waitLimitMs: 600 } });
    const room = await hostel.openRoom(5);
    const book = () => runInContext({ idempotencyKey: room }, () => hostel.book(room, 'ada'));
    pair.isolateStandby();

    expect(await outcomeOf(book())).toBe('outcome_unknown');
    await pair.interruptWaits('terminate');
    expect(await hostel.bookings(room)).toHaveLength(1);
    expect(await outcomeOf(book())).toBe('outcome_unknown');

    pair.reconnectStandby();
    await until(async () => (await outcomeOf(book())) === 'ok');
    await hostel.expectRoom(room, { guests: 1, free: 4 });
  });

  it('makes a decision that finds nothing to do wait for what it saw', async () => {
    const [first, second] = [await startBare(), await startBare()];
    const open = ({ repository }: typeof first) =>
      repository.decide({ beds: freeBeds({ room: 'attic' }) }, ({ beds }) =>
        beds > 0 ? [] : new RoomOpened('attic', 2),
      );
    pair.isolateStandby();
    const opening = outcomeOf(open(first));
    await until(someCommitWaits);
    // The first process cannot ask what became of its commit.
    const reconnecting = proxy.freezeAt('request', (chunk) => chunk.includes('database'));
    await pair.interruptWaits('terminate');
    const link = await reconnecting;

    await expectToWaitForStandby(open(second));
    link.thaw();
    expect(await opening).toBe('ok');
  });

  it('calls a message a duplicate only once the standby has the first', async () => {
    const inbox = (await startBare()).app.get(Inbox);
    const message = { specversion: '1.0', id: '1', source: 'door', type: 'bell.rang' };
    pair.isolateStandby();
    const first = outcomeOf(inbox.receive(message));
    await until(() => pair.interruptWaits('cancel'));
    expect(await first).toBe('outcome_unknown');

    const second = inbox.receive(message);
    await expectToWaitForStandby(second);
    expect(await second).toBe('duplicate');
  });

  it('leaves a primary that stays up read-only, though reads keep the pool busy', async () => {
    const [busy, refusing, following] = [await start(), await startBare(), await startBare()];
    const room = await busy.openRoom(5);
    let reading = true;
    const readers = range(6).map(async () => {
      while (reading) await outcomeOf(busy.bookings(room));
    });
    keep({ stop: () => ((reading = false), Promise.all(readers)) });
    const after = await following.store.head();
    const feed = following.app.get(EventFeed).follow([], { after })[Symbol.asyncIterator]();
    const next = feed.next();

    await pair.demote();
    await promote();
    await (await startBare()).store.append(new RoomOpened('new', 3));

    await busy.book(room, 'ada');
    await refusing.repository.decide({ beds: freeBeds({ room: 'new' }) }, ({ beds }) => {
      if (beds === 0) throw new Error('The decision saw the former primary.');
    });
    expect((await next).value.event).toEqual(new RoomOpened('new', 3));
    await feed.return!();
    await busy.expectRoom(room, { guests: 1, free: 4 });
    await pair.addStandby();
  });

  it('forgets what a standby that was behind never got', async () => {
    const hostel = await start();
    const room = await hostel.openRoom(2);
    await pair.stopWaitingForStandby();
    pair.isolateStandby();
    for (const guest of ['ada', 'bob']) await hostel.book(room, guest);
    await hostel.expectRoom(room, { guests: 2, free: 0 });

    await pair.primary.halt('immediate');
    await promote();
    // Other events take the lost positions.
    await (await start()).store.append(range(3).map((n) => new NoteLeft(n)));

    await hostel.expectRoom(room, { guests: 0, free: 2 });
    await hostel.book(room, 'cy');
    await hostel.expectRoom(room, { guests: 1, free: 1 });
  });
});
