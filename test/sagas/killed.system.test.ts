import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { until } from '../support/until.js';

const SCRIPT = fileURLToPath(new URL('./fixtures/branch-process.js', import.meta.url));

describeOnServer('a saga that recalls 2,000 books', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let client: pg.Client;
  const children: { child: ChildProcess; exited: Promise<unknown[]> }[] = [];
  const start = (plan: object) => {
    const argument = JSON.stringify({ url: database.url, schema: 'branch', ...plan });
    const child = spawn(process.execPath, [SCRIPT, argument], { stdio: 'inherit' });
    const exited = once(child, 'exit');
    children.push({ child, exited });
    return exited;
  };
  const state = async () =>
    (
      await client.query(
        `SELECT count(*)::int AS recalls, count(DISTINCT data->>'book')::int AS books,
           (SELECT count(*)::int FROM branch.stored_commands) AS stored
         FROM branch.events WHERE type = 'book.recalled'`,
      )
    ).rows[0];

  beforeAll(async () => {
    database = await createDatabase();
    client = new pg.Client(database.url);
    await client.connect();
  });
  afterAll(async () => {
    for (const { child } of children) child.kill('SIGKILL');
    await Promise.all(children.map(({ exited }) => exited));
    await client.end();
    await database.drop();
  });

  it('recalls each once, though it is killed at every stage', async () => {
    const killedAt = async (dieAt: string | number, books?: number) => {
      expect(await start({ dieAt, books })).toEqual([null, 'SIGKILL']);
      return state();
    };
    const nothing = { recalls: 0, books: 0, stored: 0 };
    expect(await killedAt('after the commit', 2_000)).toEqual(nothing);
    expect(await killedAt('in the saga')).toEqual(nothing);
    expect(await killedAt('before the checkpoint')).toEqual(nothing);
    expect(await killedAt('before the write')).toEqual({ ...nothing, stored: 2_000 });

    const halfway = await killedAt(800);
    expect(halfway.recalls).toBeGreaterThanOrEqual(800);
    expect(halfway.recalls).toBeLessThan(2_000);
    // Some have written and are still stored, so they are dispatched again.
    expect(halfway.recalls + halfway.stored).toBeGreaterThan(2_000);

    void start({});
    void start({});
    await until(async () => (await state()).stored === 0, 40_000);
    expect(await state()).toEqual({ recalls: 2_000, books: 2_000, stored: 0 });
  }, 120_000);
});
