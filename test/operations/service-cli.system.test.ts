import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EventStore } from '../../src/event-sourcing/index.js';
import { StudentHashes } from '../../src/students/student-hashes.js';
import { StudentSubscribed } from '../../src/subscriptions/index.js';
import { runCli, spawnCli, spawnServe } from '../support/cli.js';
import { createDatabase, describeOnServer, queryOnce } from '../support/postgres.js';
import { ADMIN_TOKEN, startService } from '../support/service.js';
import { range } from '../support/toolkit.js';
import { until } from '../support/until.js';

it('keeps standard output to the JSON error when it fails before the application starts', async () => {
  const env = { PORT: 'none' };
  const { code, stdout, stderr } = await runCli(['consumers', 'status', '--json'], { env });
  expect(code).toBe(1);
  expect(JSON.parse(stdout).error.message).toContain('PORT');
  expect(stderr).not.toMatch(/^\s+at /m);
});

describeOnServer("the service's operator commands", () => {
  const endings: (() => Promise<unknown>)[] = [];
  afterEach(async () => {
    for (const end of endings.splice(0).reverse()) await end();
  });
  const service = async (overrides = {}) => {
    const started = await startService({}, overrides);
    endings.push(started.stop);
    return { ...started, env: { DATABASE_URL: started.settings.databaseUrl! } };
  };

  it('resume a rebuild after kill -9', async () => {
    const { app, http, env } = await service();
    await http.post('/courses').send({ courseId: 'c', name: 'C', capacity: 10_000 }).expect(201);
    await app
      .get(EventStore)
      .append(range(9_000).map((n) => new StudentSubscribed(`s${n}`, 'c', null)));
    const enrolled = async () => (await http.get('/courses/c/enrolment')).body.items[0]?.enrolled;
    await until(async () => (await enrolled()) === 9_000);

    // The rebuild stands still where it waits for this lock, half-way through a batch.
    const holder = new pg.Client(env.DATABASE_URL);
    await holder.connect();
    await holder.query(`
      CREATE FUNCTION wait_here() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NEW; END';
      CREATE TRIGGER wait_here BEFORE UPDATE ON rollbook.checkpoints FOR EACH ROW
        WHEN (NEW.kind = 'rebuild' AND NEW.position > 5000) EXECUTE FUNCTION wait_here();
      SELECT pg_advisory_lock(7)`);
    const line = ['projections', 'rebuild', 'daily-enrolment', '--json'];
    const first = spawnCli(line, { env });
    const waiting = 'SELECT FROM pg_locks WHERE objid = 7 AND NOT granted';
    await until(async () => (await holder.query(waiting)).rowCount, 60_000);
    expect((await first.stop('SIGKILL')).code).toBeNull();
    await holder.end();
    expect(await enrolled()).toBe(9_000);

    await http.delete('/courses/c/subscriptions/s1');
    const { taken } = (await http.get('/courses/c/seats')).body;
    const [result] = JSON.parse((await runCli(line, { env })).stdout);
    expect(result.resumedFrom).toBeGreaterThan(3_000);
    // The COMMIT of the waiting batch was already on its way, so that batch may count too.
    expect(result.resumedFrom).toBeLessThanOrEqual(7_000);
    expect(await enrolled()).toBe(taken);
  });

  it('move a store into one that is being served, with its secrets', async () => {
    const [source, target] = [await service(), await service()];
    const ada = { studentId: 'ada', name: 'Ada', email: 'ada@example.org' };
    await source.http.post('/students').send(ada).expect(201);
    const cwd = await mkdtemp(join(tmpdir(), 'rollbook-export-'));
    endings.push(() => rm(cwd, { recursive: true }));
    expect((await runCli(['events', 'export', 'a.jsonl'], { env: source.env, cwd })).code).toBe(0);
    expect((await runCli(['events', 'import', 'a.jsonl'], { env: target.env, cwd })).code).toBe(0);

    for (const path of ['/admin/events', '/students']) {
      expect((await target.http.get(path)).body).toEqual((await source.http.get(path)).body);
    }
    const hashOn = ({ app }: typeof source) =>
      app.get(StudentHashes).email('a@example.org').mailboxHash;
    await until(() => hashOn(target) === hashOn(source));
    const twin = await target.http.post('/students').send({ ...ada, studentId: 'twin' });
    expect(twin.body.code).toBe('email_taken');
  });

  it('print, apply and drop the schema, and run consumers apart from the server', async () => {
    const { url, drop } = await createDatabase();
    endings.push(drop);
    const env = { DATABASE_URL: url, ADMIN_TOKEN };
    const json = async (...line: string[]) =>
      JSON.parse((await runCli([...line, '--json'], { env })).stdout);
    const relations = () =>
      queryOnce(
        url,
        "SELECT relname FROM pg_class WHERE relnamespace = to_regnamespace('rollbook')",
      );

    const plan = await json('schema', 'migrate', '--dry-run');
    expect(plan.sql.join()).toMatch(/CREATE TABLE "rollbook"."secrets"[^]*"rollbook".events/);
    expect(await queryOnce(url, "SELECT to_regnamespace('rollbook') AS n")).toEqual([{ n: null }]);
    await json('schema', 'migrate');
    expect(await json('schema', 'status')).toEqual(
      plan.migrations.map((name: string) => ({ name, applied: true })),
    );

    const server = await spawnServe({ env }, '--no-consumers');
    endings.push(server.stop);
    const status = async () => {
      const headers = { Authorization: `Bearer ${ADMIN_TOKEN}` };
      const answer = await fetch(`${server.url}/admin/consumers/daily-enrolment`, { headers });
      return (await answer.json()).status;
    };
    expect(await status()).toBe('new');
    const worker = spawnCli(['worker'], { env });
    endings.push(worker.stop);
    await until(async () => (await status()) === 'active', 60_000);
    expect([(await worker.stop()).code, (await server.stop()).code]).toEqual([0, 0]);

    await json('schema', 'drop', '--yes');
    expect(await relations()).toEqual([]);
  });
});
