import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { request as httpRequest } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { exportedTable, runInContext } from '../../src/event-sourcing/index.js';
import { LogImport } from '../../src/event-sourcing/operations/transfer/log-import.js';
import { MeterRead, readings, totals } from '../consumers/fixtures/meters.js';
import { describeOnServer } from '../support/postgres.js';
import { collect, outcomeOf } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { alerts } from './fixtures/host.js';
import { useHosts } from './fixtures/use-hosts.js';

const hosts = useHosts();
let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'rollbook-export-'));
});
afterEach(() => rm(folder, { recursive: true }));

async function filled(count: number, providers = []) {
  const host = await hosts.start(providers, { schema: `${hosts.schema}_source` });
  await host.store.append(readings(count, 7));
  return host;
}

// Source and target are open together, and PGlite has one session.
describeOnServer('an import', () => {
  it.each([true, false])('carries the log, read models (inline: %s) and tables', async (inline) => {
    const notes = exportedTable('notes', { where: 'NOT local' });
    const source = await filled(2_500, [totals({ inline }), notes]);
    const context = { occurredAt: new Date('2001-02-03'), actor: 'ada', metadata: { n: 1.5 } };
    await runInContext(context, () => source.store.append(new MeterRead('é\u2028"\n😀', 1)));
    const alerted: number[] = [];
    const handler = alerts(({ amount }) => alerted.push(amount), { start: 'beginning' });
    const target = await hosts.start([totals({ inline }), notes, handler]);
    const [from, to] = [`${hosts.schema}_source`, hosts.schema];
    const sql = (text: string) => source.dataSource.query(text);
    for (const schema of [from, to]) {
      await sql(`CREATE TABLE ${schema}.notes (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      large bigint, bytes bytea, body json, local boolean)`);
    }
    await sql(`INSERT INTO ${from}.notes (large, bytes, body, local)
    VALUES (9007199254740993, '\\x00ff', E'{\\n}', false), (1, NULL, NULL, true)`);
    await sql(
      `INSERT INTO ${from}.event_tags (position, tag, type) VALUES (2, 'late:x', 'meter.read')`,
    );

    const file = join(folder, 'log.jsonl');
    const exported = await source.cli(`events export ${file} --json`);
    expect(exported.json).toEqual({ events: 2_501, rows: 2 });
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    expect((await target.cli(`events import ${file} --json`)).json).toEqual(exported.json);

    expect(await collect(target.store.readStored())).toEqual(
      await collect(source.store.readStored()),
    );
    expect(await target.store.count([{ tags: ['late:x'] }, { tags: ['meter:m0'] }])).toBe(358);
    await source.consumers.waitFor('totals', 2_501, { timeoutMs: 30_000 });
    expect(await target.totals()).toEqual(await source.totals());
    await sql(`INSERT INTO ${to}.notes DEFAULT VALUES`);
    expect(await sql(`SELECT id, large, bytes FROM ${to}.notes ORDER BY id`)).toMatchObject([
      { id: '1', large: '9007199254740993', bytes: Buffer.from([0, 255]) },
      { id: '2' },
    ]);
    await target.store.append(new MeterRead('new', 7));
    await target.consumers.waitFor('alerts', 2_502, { timeoutMs: 30_000 });
    expect(alerted).toEqual([7]);
    expect((await target.cli(`events import ${file} --json`)).json.error.code).toBe(
      'store_not_empty',
    );
  });

  it('imports nothing of an export that is not whole', async () => {
    const text = (await (await filled(6_000)).cli('events export')).stdout;
    const lines = text.trimEnd().split('\n');
    const target = await hosts.start([totals()]);
    const file = join(folder, 'log.jsonl');
    const attempt = async (content: string) => {
      await writeFile(file, content);
      return target.cli(`events import ${file}`);
    };
    const cases = [
      ['', /cut short/],
      [lines.slice(0, -1).join('\n'), /cut short/],
      [text.slice(0, 500), /not a JSON object/],
      [lines.slice(1).join('\n'), /Line 1 .* not the header/],
      [text.replace('"version":1', '"version":2'), /format version 2/],
      [lines.toSpliced(2, 1).join('\n'), /position 2 is missing/],
      [text.replace('"amount":5', '"amount":6'), /checksum/],
      [text.replace(JSON.parse(lines[2]!).id, JSON.parse(lines[1]!).id), /duplicate key/],
      [lines.toSpliced(1, 0, '{"table":"store","row":{"epoch":1}}').join('\n'), /no table "store"/],
      [text + text, /follows the trailer/],
    ] as const;
    for (const [content, reason] of cases) {
      expect(await attempt(content)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(reason),
      });
      expect(await target.store.head()).toBe(0);
    }
    expect((await attempt(`\ufeff${lines.join('\r\n')}`)).code).toBe(0);
    expect(await target.store.head()).toBe(6_000);
  });
});

describeOnServer('an import over HTTP', () => {
  it('takes a whole export, once', async () => {
    const source = await filled(2_500, [totals({ inline: true })]);
    const text = (await source.cli('events export')).stdout;
    const target = await hosts.start([totals()], { runConsumers: false });
    const upload = (body: string) =>
      target.http.post('/admin/import').type('application/jsonl').send(body);

    for (const spoilt of [`nonsense\n${text}`, text.slice(0, -200)]) {
      expect((await upload(spoilt).expect(400)).body.code).toBe('invalid_export');
    }
    await upload(text).expect(200, { events: 2_500, rows: 0 });
    expect(await target.totals()).toEqual(await source.totals());
    expect((await upload(text).expect(409)).body.code).toBe('store_not_empty');
  });

  it('lets writers back in when its client goes away', async () => {
    const target = await hosts.start([]);
    const upload = httpRequest(`${await target.app.getUrl()}/admin/import`, { method: 'POST' });
    upload.on('error', () => {}).write('{');
    const shared = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND mode = 'ShareLock'";
    const here = 'database = (SELECT oid FROM pg_database WHERE datname = current_database())';
    await until(async () => (await target.dataSource.query(`${shared} AND ${here}`)).length > 0);
    upload.destroy();
    expect((await target.store.append(readings(1))).position).toBe(1);
  });
});

describeOnServer('a long import', () => {
  it('keeps writers out for longer than the hold limit, and is not ended by them', async () => {
    const text = (await (await filled(3)).cli('events export')).stdout;
    const target = await hosts.start([], { writer: { holdLimitMs: 300, waitLimitMs: 1_500 } });
    const input = new PassThrough();
    const importing = target.app.get(LogImport).run(input);
    input.write(text.slice(0, 100));
    await until(() => input.readableLength === 0);
    expect(await outcomeOf(target.store.append(readings(1)))).toBe('unavailable');
    input.end(text.slice(100));
    expect(await importing).toEqual({ events: 3, rows: 0 });
    expect((await target.store.append(readings(1))).position).toBe(4);
  });
});
