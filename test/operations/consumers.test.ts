import { readings, Total, totals } from '../consumers/fixtures/meters.js';
import { describeOnServer } from '../support/postgres.js';
import { fakeTerminal } from '../support/terminal.js';
import { latch } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { alerts, type Host, hostModule, runLine } from './fixtures/host.js';
import { useHosts } from './fixtures/use-hosts.js';

const hosts = useHosts();
const failAt = (amount: number) => (event: { amount: number }) => {
  if (event.amount === amount) throw new Error('A bad reading.');
};
const ended = (host: Host, kind = 'rebuild') =>
  until(async () => {
    const replay = (await host.get('/admin/projections/totals'))[kind];
    return replay.status !== 'running' && replay;
  });

it('shows a failure, fails the release step, and skips only on a yes', async () => {
  const { cli, store } = await hosts.start([totals({}, failAt(3))], {
    runConsumers: false,
    consumers: { maxAttempts: 1 },
  });
  await store.append(readings(5));
  expect(await cli('consumers run')).toMatchObject({ code: 1 });
  expect((await cli('consumers status --json')).json).toMatchObject([
    { name: 'totals', kind: 'background-projector', status: 'failed', position: 2, lag: 3 },
  ]);
  expect((await cli('consumers status')).stdout).toMatch(/position 3 \(meter.read\).*bad reading/);
  expect((await cli('consumers boot --json')).json.error.code).toBe('consumer_failed');
  expect((await cli('consumers skip totals', fakeTerminal({ answer: 'n' }))).code).toBe(1);
  expect((await cli('consumers skip totals --yes --json')).json.skipped).toEqual([3]);
  expect((await cli('consumers pause totals --json')).json.status).toBe('paused');
  await cli('consumers resume totals');
  expect((await cli('consumers boot --json')).json).toMatchObject([{ status: 'active', lag: 0 }]);
  for (const line of ['consumers retry x', 'projections rebuild x', 'projections verify']) {
    expect(await cli(line)).toMatchObject({ code: 1, stderr: expect.stringMatching(/: totals/) });
  }
});

it('runs and boots consumers over REST', async () => {
  let broken = true;
  const projector = totals({}, (event) => broken && failAt(3)(event));
  const { http, store, get } = await hosts.start([projector, alerts(() => undefined)], {
    runConsumers: false,
    consumers: { maxAttempts: 1 },
  });
  const post = (verb: string, body?: object) => http.post(`/admin/consumers/${verb}`).send(body);
  await store.append(readings(5));

  const named = await post('run', { names: ['alerts'] }).expect(200);
  expect(named.body.items).toMatchObject([{ name: 'alerts', lag: 0 }]);
  expect((await get('/admin/consumers/totals')).lag).toBe(5);
  expect((await post('run').expect(409)).body.code).toBe('consumer_failed');
  expect((await post('boot').expect(409)).body.detail).toMatch(/"totals" failed at position 3/);
  broken = false;
  await post('run').expect(409);
  expect((await post('boot').expect(200)).body.items).toMatchObject([{ lag: 0 }, { lag: 0 }]);
  await post('boot', { names: ['other'] }).expect(404);
  await post('boot', { names: 'totals' }).expect(400);
});

it('lists, skips and retries parked events, with a worker running them', async () => {
  let broken = true;
  const handler = alerts(
    () => {
      if (broken) throw new Error('No line.');
    },
    { parkBy: 'meter' },
  );
  const { cli, store, http, get } = await hosts.start([handler], { runConsumers: false });
  const terminal = fakeTerminal();
  const worker = cli('worker', terminal);
  await store.append(readings(3, 3));
  await until(async () => (await get('/admin/consumers/alerts')).parked === 3);
  const first = await get('/admin/consumers/alerts/parked?limit=2');
  expect(first).toMatchObject({
    items: [{ error: expect.stringMatching(/No line/) }, {}],
    next: '2',
  });
  expect((await cli('consumers parked alerts --after 2 --json')).json.items).toHaveLength(1);

  await http.post('/admin/consumers/alerts/skip').expect(409);
  await http.post('/admin/consumers/alerts/skip').send({ position: 3 }).expect(200);
  expect((await http.post('/admin/consumers/alerts/pause')).body.status).toBe('paused');
  broken = false;
  await http.post('/admin/consumers/alerts/retry').expect(200);
  await http.post('/admin/consumers/alerts/resume').expect(200);
  await until(async () => (await get('/admin/consumers')).items[0].parked === 0);
  await http.delete('/admin/consumers/alerts').expect(409);
  await http.get('/admin/consumers/other').expect(404);
  terminal.pressCtrlC();
  expect((await worker).code).toBe(0);
});

it('warns that a paused inline projector misses writes, and catches it up afterwards', async () => {
  const host = await hosts.start([totals({ inline: true })]);
  expect((await host.cli('consumers pause totals')).stderr).toContain('its reads miss them');
  await host.store.append(readings(2));
  expect(await host.totals()).toEqual([]);
  await host.cli('consumers resume totals');
  await host.consumers.waitFor('totals', 2, { timeoutMs: 30_000 });
  expect(await host.totals()).toMatchObject([{ readings: 2 }]);
});

it('reports the rows that differ, and a rebuild mends them', async () => {
  const host = await hosts.start([totals({ inline: true })]);
  await host.store.append(readings(10, 2));
  const right = await host.totals();
  await host.dataSource.getRepository(Total).update({ meter: 'm1' }, { sum: -1 });
  const { code, json } = await host.cli('projections verify --all --json');
  expect([code, json.error.code]).toEqual([1, 'projection_differs']);
  expect(json.error.details.verifications[0].tables[0].rows).toMatchObject([
    { live: { sum: -1 }, rebuilt: { sum: 25 } },
  ]);
  expect(await host.cli('projections rebuild --all')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('10/10'),
  });
  expect(await host.totals()).toEqual(right);
  await host.http.post('/admin/projections/totals/verify').expect(202);
  expect((await ended(host, 'verification')).result.identical).toBe(true);
});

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
