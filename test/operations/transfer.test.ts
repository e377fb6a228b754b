import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MeterCleaned, readings, totals } from '../consumers/fixtures/meters.js';
import { alerts } from './fixtures/host.js';
import { useHosts } from './fixtures/use-hosts.js';

const hosts = useHosts();
let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'rollbook-export-'));
});
afterEach(() => rm(folder, { recursive: true }));

it('gives one export everywhere, and asks before it replaces a file', async () => {
  const source = await hosts.start([]);
  await source.store.append(readings(3, 7));
  const file = join(folder, 'log.jsonl');
  await writeFile(file, 'precious');
  expect((await source.cli(`events export ${file}`)).code).toBe(1);
  expect(await readFile(file, 'utf8')).toBe('precious');
  await source.cli(`events export ${file} --yes`);
  const text = await readFile(file, 'utf8');
  expect((await source.cli('events export')).stdout).toBe(text);
  expect((await source.http.get('/admin/export').responseType('blob')).body.toString()).toBe(text);
  expect(await readdir(folder)).toEqual(['log.jsonl']);
});

it('says which file or folder is missing', async () => {
  const { cli } = await hosts.start([]);
  const missing = join(folder, 'missing');
  for (const [line, reason] of [
    [`export ${join(missing, 'log.jsonl')}`, `there is no folder ${missing}.`],
    [`import ${missing}`, `there is no file ${missing}.`],
    [`import ${folder}`, `there is no file ${folder}.`],
  ] as const) {
    expect((await cli(`events ${line} --json`)).json.error).toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining(reason),
    });
  }
});

it('names the durable consumers whose work an export leaves behind', async () => {
  let broken = true;
  const handler = alerts(() => broken && JSON.parse('{'), { parkBy: 'meter', maxAttempts: 1 });
  const { cli, store, get } = await hosts.start([handler, totals()], { runConsumers: false });
  const warning = async () => /passes over: (.*?)\./.exec((await cli('events export')).stderr)?.[1];

  await store.append(new MeterCleaned());
  expect(await warning()).toBeUndefined();
  await store.append(readings(1));
  expect(await warning()).toBe('alerts');
  await cli('consumers run');
  expect(await get('/admin/consumers/alerts')).toMatchObject({ lag: 0, parked: 1 });
  expect(await warning()).toBe('alerts');
  broken = false;
  await cli('consumers retry alerts');
  await cli('consumers run');
  expect(await warning()).toBeUndefined();
});
