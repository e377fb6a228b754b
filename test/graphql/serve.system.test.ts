import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { runCli, type ServeProcess, spawnServe } from '../support/cli.js';
import { overSocket, postGraphql } from '../support/graphql.js';
import { createDatabase, serverUrl } from '../support/postgres.js';
import { until } from '../support/until.js';

let env: Record<string, string | undefined>;
let database: Awaited<ReturnType<typeof createDatabase>> | undefined;
let server: ServeProcess;

beforeAll(async () => {
  database = serverUrl ? await createDatabase() : undefined;
  env = { DATABASE_URL: database?.url, DATA_DIR: await mkdtemp(join(tmpdir(), 'rollbook-test-')) };
  server = await spawnServe({ env });
});
afterAll(async () => {
  await server.stop();
  await database?.drop();
  await rm(env.DATA_DIR!, { recursive: true, force: true });
});

it('serves an explorer whose files are all its own', async () => {
  const { text } = await request(server.url).get('/graphql').expect('Content-Type', /html/);
  const files = [...text.matchAll(/(?:src|href)="(?!data:)(.+?)"/g)].map(([, file]) => file!);
  expect(files).toHaveLength(5);
  for (const file of files) await request(server.url).head(file).expect(200);
});

it('makes an account from a command line that loads no GraphQL', async () => {
  const refuseGraphql = `export function resolve(name, context, next) {
    if (/^(@apollo|@nestjs.(apollo|graphql)|graphql)/.test(name)) throw new Error('Loaded ' + name);
    return next(name, context);
  }`;
  const moduleOf = (source: string) => `data:text/javascript;base64,${btoa(source)}`;
  const hook = moduleOf(
    `import { register } from 'node:module'; register('${moduleOf(refuseGraphql)}');`,
  );
  const { code, stdout, stderr } = await runCli(
    ['accounts', 'create', 'grace', '--role', 'registrar', '--json'],
    {
      env: { ...env, NODE_OPTIONS: `--import=${hook}` },
    },
  );
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining('Created account') });

  const { password } = JSON.parse(stdout);
  const { token } = (
    await request(server.url).post('/auth/login').send({ username: 'grace', password })
  ).body;
  await postGraphql(server.url, token, '{ me { username roles } }').expect(200, {
    data: { me: { username: 'grace', roles: ['registrar'] } },
  });
  await until(() => server.output.stderr.includes('"actor":"account:'));
  for (const secret of [password, token, 'grace'])
    expect(server.output.stderr).not.toContain(secret);
});

it('closes live subscriptions when it stops', async () => {
  await postGraphql(
    server.url,
    server.token,
    'mutation { defineCourse(courseId: "c", name: "C", capacity: 1) { position } }',
  );
  const seen = overSocket(
    server.url,
    server.token,
    'subscription { courseSeats(courseId: "c") { taken } }',
  );
  await until(() => seen.results.length === 1);
  expect((await server.stop()).code).toBe(0);
  await until(() => seen.done);
  expect(seen.closeCode).toBe(1001);
});
