import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import request from 'supertest';
import { DataSource } from 'typeorm';
import { AdminToken } from '../../src/platform/access/admin-token.js';
import { SERVICE_MIGRATIONS, migrate } from '../../src/platform/database/migrate.js';
import { Secrets, loadSettings } from '../../src/platform/index.js';
import { Secret } from '../../src/platform/secrets/secret.entity.js';
import { runCli, spawnServe, type ServeProcess } from '../support/cli.js';
import {
  createDatabase,
  describeOnPrivateServer,
  describeOnServer,
  startPrivateServer,
} from '../support/postgres.js';
import { startService } from '../support/service.js';
import { until } from '../support/until.js';

describeOnServer('eight instances on an empty database', () => {
  it('run each migration once, share one secret and make one token', async () => {
    const { url, drop } = await createDatabase();
    const instances = Array.from({ length: 8 }, () => {
      const extra = { options: '-c default_transaction_isolation=serializable' };
      const own = { url, schema: 'school', entities: [Secret], extra, ...SERVICE_MIGRATIONS };
      return new DataSource({ type: 'postgres', ...own });
    });
    const onAll = <T>(work: (instance: DataSource) => Promise<T>) =>
      Promise.all(instances.map(work));
    try {
      await onAll((instance) => instance.initialize());
      await onAll((instance) => migrate(instance, 'school'));
      const keys = await onAll((each) => new Secrets(each.getRepository(Secret)).get('key'));
      const tokens = await onAll((each) =>
        new AdminToken(each.getRepository(Secret), loadSettings({})).createIfMissing(),
      );

      const ran = await instances[0]!.query('SELECT name FROM school.service_migrations');
      expect(ran).toHaveLength(SERVICE_MIGRATIONS.migrations.length);
      expect(new Set(keys.map((key) => key.toString('hex'))).size).toBe(1);
      expect(tokens.filter(Boolean)).toHaveLength(1);
    } finally {
      await onAll((instance) => instance.destroy());
      await drop();
    }
  });
});

describeOnServer('two rollbook serve processes on one database', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let env: Record<string, string>;
  let servers: [ServeProcess, ServeProcess];
  let token: string;

  const statusesFor = (bearer: string) =>
    Promise.all(
      servers.map(async ({ url }) => {
        return (await request(url).get('/courses').auth(bearer, { type: 'bearer' })).status;
      }),
    );

  beforeAll(async () => {
    database = await createDatabase();
    env = { DATABASE_URL: database.url, DATABASE_SCHEMA: 'school' };
    servers = await Promise.all([spawnServe({ env }), spawnServe({ env })]);
    token = servers.map((server) => server.token ?? '').join('');
  });
  afterAll(async () => {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    await database.drop();
  });

  it('accept the token that one of them printed', async () => {
    expect(await statusesFor(token)).toEqual([200, 200]);
  });

  it('follow rollbook token at once', async () => {
    const old = token;
    ({ token } = JSON.parse((await runCli(['token', '--json'], { env })).stdout));

    expect(await statusesFor(old)).toEqual([401, 401]);
    expect(await statusesFor(token)).toEqual([200, 200]);
  });

  it('leave a clear message to a start that cannot work', async () => {
    const PORT = new URL(servers[0].url).port;
    const absent = Object.assign(new URL(database.url), { pathname: '/absent' }).href;
    const [taken, unknown] = await Promise.all([
      runCli(['serve'], { env: { ...env, PORT } }),
      runCli(['serve'], { env: { DATABASE_URL: absent } }),
    ]);

    expect(taken).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Cannot listen on /) });
    expect(unknown).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Cannot connect .*"absent".*DATABASE_URL.*\n$/),
    });
  });

  it('finish a running write after SIGTERM, and accept no other', async () => {
    const [leaving, staying] = servers;
    const headers = {
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      expect: '100-continue',
    };
    const write = httpRequest(`${leaving.url}/courses`, { method: 'POST', headers });
    await once(write, 'continue');
    leaving.child.kill('SIGTERM');
    await leaving.waitFor(/stopping/);
    await expect(request(leaving.url).get('/health/live')).rejects.toThrow('ECONNREFUSED');

    write.end(JSON.stringify({ courseId: 'last', name: 'Last', capacity: 1 }));
    const [response] = (await once(write, 'response')) as [IncomingMessage];
    expect(response.resume().statusCode).toBe(201);
    expect((await leaving.exited).code).toBe(0);
    await request(staying.url).get('/courses/last').auth(token, { type: 'bearer' }).expect(200);
  });
});

describeOnPrivateServer('while the database is down', () => {
  it('the service is live but not ready, answers 503, and then recovers', async () => {
    const postgres = await startPrivateServer();
    const { http, stop } = await startService({ DATABASE_URL: postgres.url, LOG_LEVEL: 'silent' });
    const define = () => http.post('/courses').send({ name: 'Algebra', capacity: 1 });
    try {
      await postgres.halt();
      await http.get('/health/live').expect(200);
      for (const call of [http.get('/health/ready'), http.get('/courses'), define()]) {
        const { body } = await call.expect(503).expect('Retry-After', '1');
        expect(body.code).toBe('unavailable');
      }

      await postgres.resume();
      await until(async () => (await http.get('/health/ready')).status === 200);
      await define().expect(201);
    } finally {
      await stop();
      await postgres.stop();
    }
  });
});

describeOnServer('with a pool of one and no prepared statements', () => {
  it('concurrent writes all finish', async () => {
    const env = { DATABASE_POOL_SIZE: '1', DATABASE_PREPARED_STATEMENTS: 'false' };
    const { app, http, stop } = await startService(env);
    try {
      const define = () => http.post('/courses').send({ name: 'Algebra', capacity: 1 }).expect(201);
      await Promise.all(Array.from({ length: 20 }, define));

      expect((await http.get('/courses')).body.items).toHaveLength(20);
      expect(await app.get(DataSource).query('SELECT 1 FROM pg_prepared_statements')).toEqual([]);
    } finally {
      await stop();
    }
  });
});
