import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import pg from 'pg';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { type Proxy, startProxy } from '../support/proxy.js';
import { ADMIN_TOKEN, type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';

const MOST = 8;
const LOCKS = {
  // Writes wait in the writer's queue, and reads for a connection or for the table.
  writes: 'LOCK rollbook.events IN EXCLUSIVE MODE',
  reads: 'LOCK rollbook.courses_v1',
};

describeOnServer('a service that cannot keep up', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let proxy: Proxy;
  let service: Service;
  let courses = 0;

  beforeAll(async () => {
    database = await createDatabase();
    proxy = await startProxy(database.url);
    service = await startService({
      DATABASE_URL: proxy.url,
      MAX_REQUESTS_IN_FLIGHT: String(MOST),
      WRITER_HOLD_LIMIT_MS: '3000',
      LOG_LEVEL: 'fatal',
    });
  });

  afterAll(async () => {
    await service.stop();
    await proxy.stop();
    await database.drop();
  });

  async function send(path: string, init: RequestInit = {}) {
    const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, 'Content-Type': 'application/json' };
    const response = await fetch(service.url + path, { headers, ...init });
    const { code } = (await response.json()) as { code?: string };
    return { status: response.status, code, retryAfter: response.headers.get('Retry-After') };
  }
  const read = (signal?: AbortSignal) => send('/courses', { signal });
  const write = (courseId = `c${++courses}`) =>
    send('/courses', {
      method: 'POST',
      body: JSON.stringify({ courseId, name: 'X', capacity: 1 }),
    });
  const UNAVAILABLE = { status: 503, code: 'unavailable', retryAfter: '1' };

  async function whileLocked(lock: string, work: () => Promise<unknown>) {
    const client = new pg.Client(database.url);
    await client.connect();
    await client.query(`BEGIN; ${lock}`);
    await work().finally(() => client.end());
  }

  async function expectRecovery() {
    await until(async () => (await send('/health/ready')).status === 200);
    await until(async () => (await write()).status === 201);
    const answers = await Promise.all(Array.from({ length: MOST }, () => read()));
    expect(answers.map(({ status }) => status)).toEqual(Array(MOST).fill(200));
  }

  it.each([
    ['writes', () => write(), 201],
    ['reads', () => read(), 200],
  ] as const)('refuses %s beyond its limit, and serves the rest', async (kind, call, status) => {
    const answers: object[] = [];
    let all: Promise<unknown>[] = [];
    await whileLocked(LOCKS[kind], async () => {
      all = Array.from({ length: MOST + 10 }, async () => answers.push(await call()));
      await until(() => answers.length >= 10);
      expect(answers).toEqual(Array(10).fill(UNAVAILABLE));
      expect(await send('/health/live')).toMatchObject({ status: 200 });
    });
    await Promise.all(all);

    expect(answers.slice(10)).toMatchObject(Array(MOST).fill({ status }));
  });

  it('counts a request whose client has left until its work has ended', async () => {
    const server: Server = service.app.getHttpServer();
    const seen = { arrived: 0, left: 0 };
    const watch = (_: IncomingMessage, response: ServerResponse) => {
      seen.arrived += 1;
      response.on('close', () => (seen.left += 1));
    };
    server.on('request', watch);

    await whileLocked(LOCKS.reads, async () => {
      const leave = new AbortController();
      for (let n = 0; n < MOST; n++) read(leave.signal).catch(() => undefined);
      await until(() => seen.arrived === MOST);
      leave.abort();
      await until(() => seen.left === MOST);
      expect(await write('refused')).toEqual(UNAVAILABLE);
    });
    server.off('request', watch);

    await expectRecovery();
    expect(await send('/courses/refused')).toMatchObject({ status: 404 });
  });

  it('is not ready while the database is down, and recovers by itself', async () => {
    proxy.accept(false);
    proxy.cutAll();

    expect(await Promise.all([send('/health/ready'), read(), write()])).toEqual(
      Array(3).fill(UNAVAILABLE),
    );
    expect(await send('/health/live')).toMatchObject({ status: 200 });

    proxy.accept(true);
    await expectRecovery();
  });

  it('gives up a database that accepts connections and never answers, and recovers', async () => {
    proxy.silence(true);

    const waiting = [read(), read(), read(), read(), write()];
    expect(await send('/health/ready')).toEqual(UNAVAILABLE);
    expect(await Promise.all(waiting)).toEqual(Array(5).fill(UNAVAILABLE));

    proxy.silence(false);
    await expectRecovery();
  });

  it('lets a statement wait on a server that answers others', async () => {
    let answer: Promise<object> | undefined;
    await whileLocked(LOCKS.reads, async () => {
      const opened = proxy.freezeAt('request', (chunk) => chunk.includes('SELECT 1\0'));
      answer = read();
      const probe = await opened;
      probe.thaw();
      await until(() => probe.client.destroyed);
    });

    expect(await answer).toMatchObject({ status: 200 });
  });
});
