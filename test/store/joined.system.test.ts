import { createDatabase, describeOnServer } from '../support/postgres.js';
import { latch, outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { useWarnings } from '../support/warnings.js';
import { serverOptions } from '../support/database.js';
import { NoteLeft } from './fixtures/hostel.js';
import { type Hostel, someoneWaitsForLock, startHostel } from './fixtures/start-hostel.js';

describeOnServer("transactions of the application's own, on two instances", () => {
  const warnings = useWarnings();
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let one: Hostel;
  let two: Hostel;
  beforeAll(async () => {
    database = await createDatabase();
    one = await startHostel(serverOptions(database.url, { max: 3 }));
    two = await startHostel(database.url, { writer: { holdLimitMs: 2_000 } });
  });
  afterAll(async () => {
    await Promise.all([one.stop(), two.stop()]);
    await database.drop();
  });

  it('never overbook beside batched writes, with more of them than connections', async () => {
    const room = await one.openRoom(10);
    const outcomes = await Promise.all(
      range(60).map((n) =>
        outcomeOf(
          n % 3 === 0
            ? two.book(room, `guest-${n}`)
            : one.dataSource.transaction(async (manager) => {
                await one.store.joinTransaction(manager, () => one.book(room, `guest-${n}`));
                if (n % 3 === 1) throw Object.assign(new Error(), { code: 'undone' });
              }),
        ),
      ),
    );
    expect(outcomes.filter((outcome) => outcome === 'ok')).toHaveLength(10);
    expect(outcomes.filter((outcome) => !['ok', 'undone', 'room_full'].includes(outcome))).toEqual(
      [],
    );
    for (const instance of [one, two]) await instance.expectRoom(room, { guests: 10, free: 0 });
    await one.expectNoGaps();
  });

  it('keep other writers waiting until they commit', async () => {
    const room = await one.openRoom(1);
    const [joined, mayCommit] = [latch(), latch()];
    const holding = one.dataSource.transaction(async (manager) => {
      await one.store.joinTransaction(manager, () => one.book(room, 'ada'));
      joined.open();
      await mayCommit.opened;
    });
    await joined.opened;
    const waiting = outcomeOf(two.book(room, 'bob'));
    await until(() => someoneWaitsForLock(database.url));
    mayCommit.open();
    await holding;
    expect(await waiting).toBe('room_full');
  });

  it('are refused once they are older than the hold limit', async () => {
    const late = two.dataSource.transaction(async (manager) => {
      await manager.query('SELECT pg_sleep(2)');
      await two.store.joinTransaction(manager, () => two.store.append(new NoteLeft('late')));
    });
    await expect(late).rejects.toThrow('must end within 2000 ms of its start');
  });

  it('get a warning for an append that does not join', async () => {
    const said = () => warnings.filter((warning) => warning.includes('have not joined'));
    await one.dataSource.transaction(async () => undefined);
    await one.store.append(new NoteLeft('outside'));
    expect(said()).toEqual([]);
    await one.dataSource.transaction(() => one.store.append(new NoteLeft('inside')));
    expect(said()).toHaveLength(1);
  });
});
