import { readings, Total, totals } from '../consumers/fixtures/meters.js';
import { fakeTerminal } from '../support/terminal.js';
import { until } from '../support/until.js';
import { alerts } from './fixtures/host.js';
import { useHosts } from './fixtures/use-hosts.js';
import { ended } from './fixtures/replays.js';

const hosts = useHosts();
const failAt = (amount: number) => (event: { amount: number }) => {
  if (event.amount === amount) throw new Error('A bad reading.');
};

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

it.each([false, true])('retires a projector for good, with inline: %s', async (inline) => {
  const tornDown: string[] = [];
  let isReachable = false;
  class Outside extends totals({ inline }) {
    tearDown({ target }) {
      if (!isReachable) throw new Error('The index is away.');
      tornDown.push(target);
    }
  }
  const { cli, store, http, get } = await hosts.start([Outside, alerts(() => undefined)], {
    runConsumers: false,
  });
  await store.append(readings(2));
  await cli('consumers run');

  expect((await cli('consumers retire totals', fakeTerminal({ answer: 'n' }))).code).toBe(1);
  expect((await cli('consumers retire totals --yes')).stderr).toMatch('The index is away.');
  expect((await get('/admin/consumers/totals')).status).toBe('paused');
  isReachable = true;
  await http.post('/admin/consumers/totals/retire').expect(200);
  await store.append(readings(1));
  for (const line of [
    'consumers retire totals -y',
    'consumers boot',
    'projections rebuild --all',
  ]) {
    expect((await cli(line)).code).toBe(0);
  }

  expect(tornDown).toEqual(['live']);
  expect(await get('/admin/consumers/totals')).toMatchObject({
    status: 'retired',
    position: 2,
    lag: 0,
  });
  await http.post('/admin/consumers/totals/resume').expect(409);
  await http.post('/admin/consumers/alerts/retire').expect(409);
  await cli('projections rebuild totals');
  expect(await get('/admin/consumers/totals')).toMatchObject({ status: 'active', position: 3 });
});
