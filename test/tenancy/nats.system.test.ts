import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import {
  createDatabase,
  describeWhen,
  findProgram,
  freePort,
  queryOnce,
  serverUrl,
} from '../support/postgres.js';
import { range } from '../support/toolkit.js';
import { until } from '../support/until.js';

const READINGS = 150;
const CELLS = ['east', 'west'];

describeWhen(
  serverUrl && findProgram('nats-server'),
  'PostgreSQL and nats-server',
  'two cells and a receiver',
  () => {
    const children: { child: ChildProcess; exited: Promise<unknown[]> }[] = [];
    let database: Awaited<ReturnType<typeof createDatabase>>;
    let folder: string;
    let port: number;

    function launch(program: string, args: string[]) {
      const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      const running = { child, exited: once(child, 'exit'), log: '' };
      child.stderr.on('data', (chunk) => (running.log += chunk));
      children.push(running);
      return running;
    }
    async function startBroker() {
      const broker = launch(findProgram('nats-server'), [
        '-js',
        '-a',
        '127.0.0.1',
        '-p',
        `${port}`,
        '-sd',
        folder,
      ]);
      await until(() => broker.log.includes('Server is ready'));
      return broker;
    }
    const start = (plan: object) =>
      launch(process.execPath, [
        join(import.meta.dirname, 'cell-process.js'),
        JSON.stringify({ url: database.url, servers: `127.0.0.1:${port}`, ...plan }),
      ]);
    const sql = (text: string) => queryOnce(database.url, text);

    beforeAll(async () => {
      [database, port] = await Promise.all([createDatabase(), freePort()]);
      folder = await mkdtemp(join(tmpdir(), 'rollbook-nats-'));
    });
    afterAll(async () => {
      for (const { child } of children) child.kill('SIGKILL');
      await Promise.all(children.map(({ exited }) => exited));
      await Promise.all([database.drop(), rm(folder, { recursive: true })]);
    });

    it('lose nothing and keep the order, though each of them and the broker is killed', async () => {
      const broker = await startBroker();
      const firstLives = [
        start({ schema: 'east', readings: READINGS, dieAfter: 40 }),
        start({ schema: 'west', readings: READINGS, dieAfter: 70 }),
        start({ schema: 'billing', dieAfter: 30 }),
      ];
      for (const { exited } of firstLives) expect(await exited).toEqual([null, 'SIGKILL']);

      const client = await connect({ servers: `127.0.0.1:${port}` });
      await jetstream(client).publish('cells.other', 'no CloudEvent');
      await client.close();

      broker.child.kill('SIGKILL');
      await broker.exited;
      const secondLives = [...CELLS, 'billing'].map((schema) => start({ schema }));
      for (const cell of CELLS) {
        // More often than `maxAttempts`, which must not end the relay or park anything.
        await until(
          async () => (await sql(`SELECT FROM ${cell}.checkpoints WHERE attempts > 2`)).length > 0,
          60_000,
        );
      }
      const again = await startBroker();
      const accepted = async () => (await sql('SELECT FROM billing.inbox')).length;
      await until(async () => (await accepted()) > 60, 60_000);
      again.child.kill('SIGKILL');
      await again.exited;
      await startBroker();

      await until(async () => (await accepted()) === CELLS.length * READINGS, 90_000);
      await until(async () => (await sql('SELECT FROM billing.stored_commands')).length === 0);
      for (const cell of CELLS) {
        const expected = range(READINGS).map((number) => ({
          number,
          tenant: `${cell}-${number % 3}`,
        }));
        const columns = `(e.data ->> 'number')::int AS number, e.metadata ->> '_tenant' AS tenant`;
        expect(
          await sql(
            `SELECT ${columns} FROM billing.events e WHERE data ->> 'source' = '${cell}' ORDER BY 1`,
          ),
        ).toEqual(expected);
        // Each was accepted in a transaction of its own.
        expect(
          await sql(
            `SELECT ${columns} FROM billing.inbox i JOIN ${cell}.events e ON e.id::text = i.id ORDER BY i.xmin::text::bigint`,
          ),
        ).toEqual(expected);
      }

      const last = await connect({ servers: `127.0.0.1:${port}` });
      const { state } = await (await jetstreamManager(last)).streams.info('cells');
      await last.close();
      expect(state.messages).toBe(CELLS.length * READINGS + 1);

      for (const { child } of secondLives) child.kill('SIGTERM');
      for (const { exited } of secondLives) expect(await exited).toEqual([null, 'SIGTERM']);
    }, 240_000);
  },
);
