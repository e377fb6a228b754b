import { createDatabase, describeOnServer, queryOnce, serverUrl } from '../support/postgres.js';
import { startProxy } from '../support/proxy.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { BedBooked, NoteLeft } from './fixtures/hostel.js';
import {
  someoneWaitsForLock,
  startHostel,
  useCleanUp,
  useHostel,
} from './fixtures/start-hostel.js';

describeOnServer('several instances', () => {
  const rival = useHostel();
  const keep = useCleanUp();

  it.each([3, 5000])(
    'cannot both take the last bed while one reads %i events of history',
    async (length) => {
      const room = await rival.openRoom(length + 1);
      await rival.store.append(range(length).map((n) => new BedBooked(room, `earlier-${n}`)));
      const proxy = keep(await startProxy(rival.url));
      const reader = keep(await startHostel(proxy.url));

      const frozen = proxy.freezeAt('reply', (chunk) => chunk.includes(`earlier-${length - 1}`));
      const reading = outcomeOf(reader.book(room, 'reader'));
      const link = await frozen;
      // History may be read before the lock is taken or under it: the rival commits, or waits.
      let answered = false;
      const racing = outcomeOf(rival.book(room, 'rival')).finally(() => (answered = true));
      await until(() => answered || someoneWaitsForLock(rival.url));
      link.thaw();

      expect([await reading, await racing].sort()).toEqual(['ok', 'room_full']);
      await reader.expectRoom(room, { guests: length + 1, free: 0 });
    },
  );

  it('never conflict when 32 writers append under conditions on disjoint tags', async () => {
    const instances = [
      rival,
      ...(await Promise.all(range(3).map(() => startHostel(rival.url)))).map(keep),
    ];
    const before = await rival.store.head();

    await Promise.all(
      range(32).map(async (writer) => {
        const failIfEventsMatch = [{ tags: [`topic:writer-${writer}`] }];
        let after = 0;
        for (const n of range(20)) {
          const note = new NoteLeft(n, [`writer-${writer}`]);
          ({ position: after } = await instances[writer % 4].store.append(note, {
            failIfEventsMatch,
            after,
          }));
        }
      }),
    );

    expect(await rival.store.head()).toBe(before + 32 * 20);
    await rival.expectNoGaps();
  });

  it('do not overbook after a restore, once the log has grown past a cached position', async () => {
    const database = keep(await createDatabase());
    const first = keep(await startHostel(database.url));
    const room = await first.openRoom(2);
    await first.stop();
    const backup = keep(await createDatabase({ template: database.url }));

    const live = keep(await startHostel(database.url));
    await live.store.append(range(5).map((n) => new NoteLeft(n)));
    const { position: cached } = await live.book(room, 'lost-in-the-restore');

    await database.drop();
    await queryOnce(serverUrl, `CREATE DATABASE ${database.name} TEMPLATE ${backup.name}`);
    const other = keep(await startHostel(database.url));
    await Promise.all([other.book(room, 'a'), other.book(room, 'b')]);
    await other.store.append(range(cached).map((n) => new NoteLeft(n)));

    const outcome = await until(async () => {
      const answer = await outcomeOf(live.book(room, 'one-too-many'));
      return answer !== 'unavailable' && answer;
    });
    expect(outcome).toBe('room_full');
    await live.expectRoom(room, { guests: 2, free: 0 });
  });
});
