import {
  describeOnPrivateServer,
  describeOnServer,
  startPrivateServer,
} from '../support/postgres.js';
import { type Proxy, startProxy } from '../support/proxy.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import type { BedBooked } from './fixtures/hostel.js';
import {
  type Hostel,
  someoneWaitsForLock,
  startHostel,
  useCleanUp,
  useHostel,
} from './fixtures/start-hostel.js';

// A wish is in no tag, so it first crosses the wire in the INSERT.
const WISH = 'a-marked-wish';
const keep = useCleanUp();

const recovery = (hostel: Hostel, room: string) =>
  until(async () => (await outcomeOf(hostel.book(room, 'after-the-outage'))) === 'ok');

describeOnServer('a connection that breaks at COMMIT', () => {
  const direct = useHostel();
  let proxy: Proxy, hostel: Hostel, room: string;

  beforeEach(async () => {
    proxy = keep(await startProxy(direct.url));
    hostel = keep(await startHostel(proxy.url, { writer: { waitLimitMs: 2000 } }));
    room = await direct.openRoom(5);
  });

  async function bookUpToCommit() {
    const frozen = proxy.freezeAtCommit(WISH);
    const booking = hostel.book(room, 'ada', WISH);
    const outcome = outcomeOf(booking);
    return { booking, outcome, link: await frozen };
  }

  it('gives success, and one set of events, when only the reply is lost', async () => {
    const { booking, link } = await bookUpToCommit();
    link.client.destroy();
    link.thaw();

    const { eventIds } = await booking;
    expect((await direct.bookings(room)).map(({ id }) => id)).toEqual(eventIds);
    await hostel.expectRoom(room, { guests: 1, free: 4 });
  });

  it('never says "failed" for a COMMIT that is still on its way', async () => {
    const { outcome, link } = await bookUpToCommit();
    link.client.destroy();
    await until(() => someoneWaitsForLock(direct.url));
    link.thaw();

    expect(await outcome).toBe('ok');
    await hostel.expectRoom(room, { guests: 1, free: 4 });
  });

  it('gives success only if the events exist, when COMMIT is lost and a rival takes the position', async () => {
    const { outcome, link } = await bookUpToCommit();
    const rival = direct.book(room, 'rival');
    await until(() => someoneWaitsForLock(direct.url));
    link.cut();
    await rival;

    expect(['ok', 'unavailable']).toContain(await outcome);
    const guests = (await outcome) === 'ok' ? 2 : 1;
    await hostel.expectRoom(room, { guests, free: 5 - guests });
  });

  it('says that the outcome is unknown when it cannot ask, and never appends again', async () => {
    const { outcome, link } = await bookUpToCommit();
    proxy.accept(false);
    proxy.cutAll(link);
    link.client.destroy();
    link.thaw();

    expect(await outcome).toBe('outcome_unknown');
    proxy.accept(true);
    await recovery(hostel, room);
    await hostel.expectRoom(room, { guests: 2, free: 3 });
  });
});

describeOnServer('a frozen holder of the writer lock', () => {
  const options = { writer: { holdLimitMs: 1000, waitLimitMs: 10_000 } };
  const other = useHostel(options);

  it.each<[string, (proxy: Proxy, holder: Hostel) => ReturnType<Proxy['freezeAt']>]>([
    ['idle', (proxy) => proxy.freezeAtCommit(WISH)],
    [
      'in the middle of a result',
      (proxy, holder) => {
        // More than the sockets can buffer, so the server blocks in sending it.
        const large = `SELECT repeat('result', 10000) FROM generate_series(1, 1000)`;
        holder.hook.run = (_, { manager }) => (delete holder.hook.run, manager.query(large));
        return proxy.freezeAt('reply', (chunk) => chunk.includes('resultresult'));
      },
    ],
    [
      'in the middle of a parameter',
      (proxy) =>
        proxy.freezeAt('request', (chunk, link) => {
          const middle = chunk.indexOf(WISH);
          if (middle >= 0) link.server.write(chunk.subarray(0, middle));
          return middle >= 0;
        }),
    ],
  ])('is evicted when %s, and recovers once thawed', async (_, freeze) => {
    const proxy = keep(await startProxy(other.url));
    const holder = keep(await startHostel(proxy.url, options));
    const room = await other.openRoom(1);

    const frozen = freeze(proxy, holder);
    const held = outcomeOf(holder.book(room, 'holder', WISH));
    const link = await frozen;
    const outcome = await outcomeOf(other.book(room, 'other'));
    link.thaw();

    expect(outcome).toBe('ok');
    expect(['unavailable', 'room_full']).toContain(await held);
    await recovery(holder, await other.openRoom(1));
    await holder.expectRoom(room, { guests: 1, free: 0 });
  });
});

describeOnPrivateServer('a server that restarts', () => {
  it.each(['fast', 'immediate'] as const)(
    'loses and doubles nothing in shutdown mode %s',
    async (mode) => {
      const server = keep(await startPrivateServer());
      const [busy, idle] = [
        keep(await startHostel(server.url)),
        keep(await startHostel(server.url)),
      ];
      const room = await idle.openRoom(1_000_000);

      const outcomes = new Map<string, string>();
      let [running, booked] = [true, 0];
      const clients = range(8).map(async (client) => {
        for (let n = 0; running; n++) {
          const outcome = await outcomeOf(busy.book(room, `${client}-${n}`));
          outcomes.set(`${client}-${n}`, outcome);
          if (outcome === 'ok') booked += 1;
        }
      });
      keep({ stop: () => ((running = false), Promise.all(clients)) });

      await until(() => booked > 50);
      await server.halt(mode);
      expect(await outcomeOf(idle.book(room, 'while-down'))).toBe('unavailable');
      await server.resume();
      const beforeRestart = booked;
      await until(() => booked > beforeRestart + 50);
      running = false;
      await Promise.all(clients);
      await recovery(idle, room);

      const guests = (await idle.bookings(room)).map(({ event }) => (event as BedBooked).guestId);
      const answered = (outcome: string) =>
        [...outcomes.keys()].filter((guest) => outcomes.get(guest) === outcome);
      const certain = guests.filter((guest) => outcomes.get(guest) !== 'outcome_unknown');
      expect(certain.sort()).toEqual([...answered('ok'), 'after-the-outage'].sort());
      expect(new Set(guests).size).toBe(guests.length);
      expect(['ok', 'unavailable', 'outcome_unknown']).toEqual(
        expect.arrayContaining([...new Set(outcomes.values())]),
      );
      await busy.expectRoom(room, { guests: guests.length, free: 1_000_000 - guests.length });
      await busy.expectNoGaps();
    },
  );
});
