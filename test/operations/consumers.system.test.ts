import { readings, totals } from '../consumers/fixtures/meters.js';
import { describeOnServer } from '../support/postgres.js';
import { latch } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { hostModule, runLine } from './fixtures/host.js';
import { useHosts } from './fixtures/use-hosts.js';
import { ended } from './fixtures/replays.js';

const hosts = useHosts();

describeOnServer('several processes', () => {
  it('show a background rebuild, and its failure, on every instance', async () => {
    const gate = latch();
    let broken = false;
    const projector = totals({ inline: true }, async ({ amount }, { target }) => {
      if (target === 'rebuild' && amount === 25) await gate.opened;
      if (broken) throw new Error('A bug.');
    });
    const options = { consumers: { batchSize: 10 } };
    const [one, other] = [
      await hosts.start([projector], options),
      await hosts.start([projector], options),
    ];
    await one.store.append(readings(40));
    const { body } = await one.http.post('/admin/projections/totals/rebuild').expect(202);
    const running = await until(async () => {
      const { rebuild } = (await other.get('/admin/projections')).items[0];
      return rebuild.position === 20 && rebuild;
    });
    expect(running).toMatchObject({ status: 'running', head: 40, perSecond: expect.any(Number) });
    const again = await other.http.post('/admin/projections/totals/rebuild').expect(202);
    expect(again.body.rebuild.startedAt).toBe(body.rebuild.startedAt);
    gate.open();
    expect(await ended(other)).toMatchObject({ status: 'succeeded', result: { position: 40 } });

    broken = true;
    await one.http.post('/admin/projections/totals/rebuild').send({ restart: true }).expect(202);
    expect(await ended(other)).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(/A bug/),
    });

    // As a killed process leaves it.
    await one.dataSource.query(
      `UPDATE ${hosts.schema}.replays SET status = 'running', updated_at = now() - interval '1 minute'`,
    );
    expect((await ended(other)).status).toBe('interrupted');
  });

  it('remove a consumer whose code is gone, and start none for a command', async () => {
    const { store, get } = await hosts.start([totals()], { runConsumers: false });
    await store.append(readings(2));
    const moduleOf = (providers) =>
      hostModule(hosts.connection, providers, { schema: hosts.schema });
    const status = await runLine({ module: moduleOf([totals()]) }, 'consumers status --json');
    expect(status.json).toMatchObject([{ status: 'new', lag: 2 }]);
    expect((await runLine({ module: moduleOf([]) }, 'consumers remove totals')).code).toBe(1);
    expect((await runLine({ module: moduleOf([]) }, 'consumers remove totals -y')).code).toBe(0);
    expect((await get('/admin/consumers')).items).toEqual([]);
  });

  it("leave a host's schema alone in a dry run, and its own tables in a drop", async () => {
    const { dataSource } = await hosts.start([]);
    const module = hostModule(hosts.connection, [totals()], { schema: 'shared' });
    const objects = async () => {
      const rows = await dataSource.query(
        `SELECT name FROM (SELECT typname AS name, typnamespace AS space FROM pg_type WHERE typelem = 0
                           UNION SELECT proname, pronamespace FROM pg_proc) found
         WHERE space = to_regnamespace('shared') ORDER BY name`,
      );
      return rows.map(({ name }) => name);
    };
    const { stdout } = await runLine({ module }, 'schema migrate --dry-run');
    expect(stdout).toMatch(/^CREATE SCHEMA "shared";[^]*CREATE TABLE "shared".events/);
    expect(await dataSource.query("SELECT to_regnamespace('shared') AS n")).toEqual([{ n: null }]);

    await runLine({ module }, 'consumers boot');
    await dataSource.query('CREATE TABLE shared.orders (id int)');
    const all = await objects();
    expect((await runLine({ module }, 'schema drop --dry-run -y')).stdout).toContain('totals_v1');
    expect((await runLine({ module }, 'schema drop')).code).toBe(1);
    expect(await objects()).toEqual(all);
    expect((await runLine({ module }, 'schema drop --yes')).code).toBe(0);
    expect(await objects()).toEqual(['orders']);
  });

  it('are routes too, where a drop needs the name of the schema', async () => {
    const { http, get, store } = await hosts.start([totals()], { runConsumers: false });
    const applied = async () => (await get('/admin/schema')).items.some((one) => one.applied);
    const drop = (confirm: string) => http.post('/admin/schema/drop').send({ confirm });
    const plan = await get('/admin/schema/drop');
    expect(plan.sql.join()).toContain('totals_v1');
    expect((await drop('rollbook').expect(409)).body.code).toBe('not_confirmed');
    expect(await applied()).toBe(true);

    await drop(hosts.schema).expect(200, plan);
    const pending = await get('/admin/schema/migrate');
    expect(pending.sql.join()).toContain('.events (');
    expect(await applied()).toBe(false);

    await http.post('/admin/schema/migrate').expect(200, pending);
    expect(await get('/admin/schema/migrate')).toEqual({ migrations: [], sql: [] });
    expect(await store.head()).toBe(0);
  });
});
