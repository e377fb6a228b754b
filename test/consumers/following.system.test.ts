import { EventFeed, ScheduledCommands, schedule } from '../../src/event-sourcing/index.js';
import { RecallBook } from '../sagas/fixtures/library.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { handler } from './fixtures/billing.js';
import {
  MeterCleaned,
  MeterRead,
  type Meters,
  readings,
  totals,
  useMeters,
} from './fixtures/meters.js';

const NO_POLLS = { consumers: { pollIntervalMs: 3_600_000 } };

/** Has the database note every later update of a checkpoint. */
async function noteUpdates({ dataSource }: Meters) {
  await dataSource.query(`
    CREATE TABLE updates (id text, moved boolean, token uuid);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      INSERT INTO public.updates VALUES (NEW.id, NEW.position > OLD.position, NEW.lease_token);
      RETURN NEW; END $$;
    CREATE TRIGGER note AFTER UPDATE ON rollbook.checkpoints FOR EACH ROW EXECUTE FUNCTION note()`);
  return (id: string) => dataSource.query('SELECT * FROM updates WHERE id = $1', [id]);
}

describeOnServer('following the log', () => {
  const meters = useMeters();

  async function startTwo(providers) {
    const apps = [await meters.start(providers, NO_POLLS), await meters.start(providers, NO_POLLS)];
    for (const name of ['billing', 'totals@1']) await apps[0].status(name, 'active');
    await until(async () => {
      const leased = `SELECT FROM rollbook.checkpoints WHERE lease_until > now()`;
      return (await apps[0].dataSource.query(leased)).length === 0;
    });
    const updatesOf = await noteUpdates(apps[0]);
    /** Commits 200 events one by one, and gives the time until all consumers have passed them. */
    const commit = async (event: () => object) => {
      const started = performance.now();
      for (const turn of range(200)) await apps[turn % 2].store.append(event());
      await until(async () => (await apps[0].consumers.list()).every(({ lag }) => lag === 0));
      return performance.now() - started;
    };
    return { commit, updatesOf };
  }

  it('passes unwanted events once a second, with no lease', async () => {
    const { commit, updatesOf } = await startTwo([handler(() => undefined), totals()]);

    const ms = await commit(() => new MeterCleaned());

    for (const id of ['billing', 'totals@1']) {
      const updates = await updatesOf(id);
      expect(updates.length).toBeLessThanOrEqual(2 + ms / 1_000);
      expect(updates.every(({ moved }) => moved)).toBe(true);
    }
  });

  it('gathers steady writes into batches', async () => {
    let handled = 0;
    const { commit, updatesOf } = await startTwo([handler(() => handled++), totals()]);

    const ms = await commit(() => new MeterRead('a', 1));

    expect(handled).toBe(200);
    for (const id of ['billing', 'totals@1']) {
      const moves = (await updatesOf(id)).filter(({ moved }) => moved);
      expect(moves.length).toBeLessThanOrEqual(3 + ms / 50);
    }
  });

  it('keeps an inline projector level in an idle process that runs no consumers', async () => {
    const idle = await meters.start([totals({ inline: true })], { runConsumers: false });
    const without = await meters.start([]);

    await without.store.append(readings(3));

    await until(async () => (await idle.totals()).length > 0);
    expect(await idle.totals()).toEqual(await idle.expected());
  });

  it('ends a feed whose events were lost, although others have taken their positions', async () => {
    const { app, store, dataSource } = await meters.start([]);
    await store.append(readings(2));
    const feed = app.get(EventFeed).follow([], { after: 1 })[Symbol.asyncIterator]();
    expect((await feed.next()).value).toMatchObject({ position: 2 });

    await dataSource.query(`SET LOCAL session_replication_role = replica;
      UPDATE rollbook.events SET id = gen_random_uuid() WHERE position = 2`);
    await store.append(readings(1));

    await expect(feed.next()).rejects.toThrow('lost its last events');
  });

  it("reads reports from the primary under TypeORM's replication option", async () => {
    const empty = await createDatabase();
    const replication = { master: { url: meters.url }, slaves: [{ url: empty.url }] };
    const failing = handler(() => JSON.parse('{'), { parkBy: 'meter', maxAttempts: 1 });
    const app = await meters.start([failing], {}, { type: 'postgres', replication });
    try {
      await app.store.append([...readings(1), schedule(new RecallBook('a'))]);
      await app.reach('billing');

      expect(await app.consumers.get('billing')).toMatchObject({ position: 1, parked: 1 });
      expect(await app.consumers.parked('billing')).toMatchObject([{ position: 1 }]);
      expect(await app.app.get(ScheduledCommands).list()).toMatchObject([{ name: 'recall-book' }]);
    } finally {
      await app.stop();
      await empty.drop();
    }
  });
});
