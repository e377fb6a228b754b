import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { createDatabase, describeOnServer } from '../support/postgres.js';

const SCRIPT = fileURLToPath(new URL('./fixtures/deadly-process.js', import.meta.url));

describeOnServer('a handler that kills its process', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let client: pg.Client;
  const rowsOf = async (sql: string) => (await client.query(sql)).rows;

  beforeAll(async () => {
    database = await createDatabase();
    client = new pg.Client(database.url);
    await client.connect();
  });
  afterAll(async () => {
    await client.end();
    await database.drop();
  });

  /** Starts the process until it ends by itself, and gives what each run has shelved. */
  async function runUntilItSurvives(schema: string) {
    const runs: string[][] = [];
    while (runs.length < 8) {
      const argument = JSON.stringify({ url: database.url, schema });
      const child = spawn(process.execPath, [SCRIPT, argument], {
        stdio: ['ignore', 'pipe', 'inherit'],
        timeout: 60_000,
      });
      const [output, [code, signal]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
      runs.push(output.split('\n').filter(Boolean));
      if (code === 0) break;
      expect(signal).toBe('SIGKILL');
    }
    return runs;
  }

  it('fails its stored command after five deaths, and none of those beside it', async () => {
    expect(await runUntilItSurvives('commands')).toHaveLength(6);

    expect(await rowsOf('SELECT payload, status, error FROM commands.stored_commands')).toEqual([
      { payload: { book: 'cursed' }, status: 'failed', error: expect.stringContaining('died 5') },
    ]);
    expect(await rowsOf(`SELECT FROM commands.events WHERE type = 'book.recalled'`)).toHaveLength(
      7,
    );
    expect(await rowsOf('SELECT FROM commands.parked_events')).toEqual([]);
  }, 120_000);

  it('parks its event after five deaths, and every other key is handled in order', async () => {
    const runs = await runUntilItSurvives('events');

    expect(runs).toHaveLength(6);
    expect(await rowsOf('SELECT ordering_key, retry_at, error FROM events.parked_events')).toEqual([
      { ordering_key: 'shelf:c', retry_at: null, error: expect.stringContaining('died 5') },
    ]);
    const firstTimes = [...new Set(runs.flat())];
    expect(firstTimes.filter((book) => book[0] === 'a')).toEqual(['a1', 'a2', 'a3', 'a4']);
    expect(firstTimes.filter((book) => book[0] === 'b')).toEqual(['b1', 'b2', 'b3']);
  }, 120_000);
});
