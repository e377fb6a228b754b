import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CommandBus } from '@nestjs/cqrs';
import request from 'supertest';
import { DataSource } from 'typeorm';
import { MessageRegistry, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { CreateAccountCli } from '../../src/identity/create-account/create-account.cli.js';
import { Credential } from '../../src/identity/credentials/credential.entity.js';
import { hashPassword, isOutdated } from '../../src/identity/credentials/password-hash.js';
import { type Service, startService } from '../support/service.js';

const PASSWORD = 'correct horse battery';
const ORIGIN = 'https://portal.example.edu';
const clock = { aheadMs: 0, now: () => new Date(Date.now() + clock.aheadMs) };

let service: Service;
/** A second instance on the same database. The embedded one can have only one. */
let twin: Service;

beforeAll(async () => {
  const env = { TRUSTED_PROXIES: '1', REQUESTS_PER_MINUTE: '20' };
  service = await startService({ ...env, CORS_ORIGINS: ORIGIN }, { clock });
  const { databaseUrl } = service.settings;
  twin = databaseUrl
    ? await startService({ ...env, DATABASE_URL: databaseUrl }, { clock })
    : service;
  await service.http.post('/students').send({ studentId: 'ada', name: 'Ada' }).expect(201);
});
afterAll(async () => {
  if (twin !== service) await twin.stop();
  await service.stop();
});

const create = (fields: object) =>
  service.http.post('/accounts').send({ password: PASSWORD, roles: ['registrar'], ...fields });
const logIn = (username: string, password = PASSWORD, { url } = service, address = '192.0.2.1') =>
  request(url).post('/auth/login').set('X-Forwarded-For', address).send({ username, password });
const as = (token: string, { url } = twin) => request.agent(url).auth(token, { type: 'bearer' });
const eventsOf = async (query: string) =>
  (await service.http.get(`/admin/events?${query}`)).body.items;
const typesOf = async (accountId: string) =>
  (await eventsOf(`tag=account:${accountId}`)).map(({ type }: any) => type);

async function signUp(username: string, fields = {}) {
  const { accountId } = (await create({ username, ...fields }).expect(201)).body;
  return { accountId, token: (await logIn(username).expect(200)).body.token as string };
}

describe('an account', () => {
  it('logs in under its name in any letter case, and is the actor of its events', async () => {
    const { accountId } = (await create({ username: 'Ada', roles: ['student'], studentId: 'ada' }))
      .body;
    const { token } = (await logIn('aDA').expect(200)).body;
    const actor = `account:${accountId}`;
    await as(token)
      .get('/auth/me')
      .expect(200, { actor, accountId, username: 'Ada', roles: ['student'], studentId: 'ada' });
    await as(token).patch('/students/ada').send({ name: 'Ada L.' }).expect(200);
    expect(await eventsOf('type=student.renamed')).toMatchObject([{ metadata: { actor } }]);
    for (const filter of ['username=ADA', 'studentId=ada']) {
      expect((await service.http.get(`/accounts?${filter}`)).body.items).toMatchObject([
        { accountId },
      ]);
    }
  });

  it('is created once when instances race for a user name', async () => {
    const body = { username: 'raced', password: PASSWORD, roles: ['admin'] };
    const answers = await Promise.all(
      [service, twin, service].map(({ http }) => http.post('/accounts').send(body)),
    );
    expect(answers.map((answer) => answer.body.code ?? answer.status).sort()).toEqual([
      201,
      'username_taken',
      'username_taken',
    ]);
  });

  it.each([
    ['username', ' padded'],
    ['username', 'two\nlines'],
    ['username', ['list']],
    ['password', 'short'],
    ['password', 'x'.repeat(1025)],
    ['password', 12345678],
    ['roles', []],
    ['roles', ['root']],
    ['roles', 'admin'],
    ['roles', ['admin', 'admin']],
  ])('is refused a bad %s (%#)', async (field, value) => {
    const { body } = await create({ username: 'bad', [field]: value }).expect(400);
    expect(body.errors).toMatchObject([{ field }]);
  });

  it('cannot belong to a student who does not exist', async () => {
    expect((await create({ username: 'x', studentId: 'nobody' })).body.code).toBe(
      'student_not_found',
    );
  });

  it('has its new roles at its next request', async () => {
    const { accountId, token } = await signUp('demoted');
    await as(token).get('/students').expect(200);
    await service.http
      .post(`/accounts/${accountId}/roles`)
      .send({ roles: ['student'] })
      .expect(200);
    await as(token).get('/students').expect(403);
  });

  it('is made from the terminal, with a generated password or that of a file', async () => {
    const cwd = service.settings.dataDir;
    const run = (name: string, options: object) =>
      runInContext({ principal: SYSTEM }, () =>
        service.app.get(CreateAccountCli).run({ args: [name], options, cwd, say() {} } as never),
      );
    const { password } = await run('root', { role: ['admin'] });
    await logIn('root', password).expect(200);
    await writeFile(join(cwd, 'secret'), `\uFEFF${PASSWORD}\r\n`);
    expect(await run('filed', { role: ['admin'], passwordFile: 'secret' })).not.toHaveProperty(
      'password',
    );
    await logIn('filed').expect(200);
  });
});

describe('a token stops working on every instance', () => {
  it('at logout, which leaves other logins alone', async () => {
    const { accountId, token } = await signUp('leaver');
    const second = (await logIn('leaver')).body.token;
    await as(token).get('/courses').expect(200);
    await as(token, service).post('/auth/logout').expect(200);
    await as(token).get('/courses').expect(401);
    await as(second).get('/courses').expect(200);
    expect((await typesOf(accountId)).at(-1)).toBe('account.logged-out');
  });

  it('at a password change, which needs the current one, and at a reset', async () => {
    const { accountId, token } = await signUp('changer');
    const change = (currentPassword: string) =>
      as(token, service)
        .post('/auth/password')
        .send({ currentPassword, newPassword: 'a newer one' });
    await change('a wrong one').expect(403);
    await change(PASSWORD).expect(200);
    await as(token).get('/courses').expect(401);
    await logIn('changer').expect(401);
    const next = (await logIn('changer', 'a newer one').expect(200)).body.token;
    await service.http
      .post(`/accounts/${accountId}/password`)
      .send({ password: PASSWORD })
      .expect(200);
    await as(next).get('/courses').expect(401);
  });

  it('at disabling, and enabling does not revive it', async () => {
    const { accountId, token } = await signUp('disabled');
    await service.http.post(`/accounts/${accountId}/disabling`).expect(200);
    await as(token).get('/courses').expect(401);
    await service.http.post(`/accounts/${accountId}/enabling`).expect(200);
    await as(token).get('/courses').expect(401);
    await logIn('disabled').expect(200);
  });

  it('when it expires', async () => {
    const { token } = await signUp('expirer');
    clock.aheadMs += (service.settings.sessionSeconds - 60) * 1000;
    await as(token).get('/courses').expect(200);
    clock.aheadMs += 60_000;
    await as(token).get('/courses').expect(401);
  });
});

describe('a login', () => {
  it('gets one answer for a wrong password, a disabled account and an unknown name', async () => {
    const { accountId } = (await create({ username: 'denied' })).body;
    const { body } = await logIn('denied', 'wrong').expect(401);
    await service.http.post(`/accounts/${accountId}/disabling`);
    await logIn('denied').expect(401, body);
    await logIn('unknown').expect(401, body);
    const denials = (await eventsOf('type=account.login-denied')).slice(-3);
    expect(denials.map(({ data }: any) => data)).toEqual([
      { accountId, reason: 'wrong_password' },
      { accountId, reason: 'disabled' },
      { accountId: null, reason: 'unknown_username' },
    ]);
  });

  it('upgrades an old hash once, also when several come together', async () => {
    const { accountId } = (await create({ username: 'old' })).body;
    const credentials = service.app.get(DataSource).getRepository(Credential);
    await credentials.update(
      { accountId },
      { passwordHash: await hashPassword(PASSWORD, { ln: 10, r: 8, p: 1 }) },
    );
    await Promise.all(
      [service, twin].map((instance) => logIn('old', PASSWORD, instance).expect(200)),
    );
    expect(isOutdated((await credentials.findOneByOrFail({ accountId })).passwordHash)).toBe(false);
    expect(await typesOf(accountId)).toEqual([
      'account.created',
      'account.password-rehashed',
      'account.logged-in',
      'account.logged-in',
    ]);
  });

  it('gets ten guesses over all instances, which lock nobody else out', async () => {
    await create({ username: 'guessed' });
    const guesses = Array.from({ length: 14 }, (_, n) =>
      logIn('guessed', 'wrong', n % 2 ? twin : service, `2001:db8::${n + 1}`),
    );
    const statuses = (await Promise.all(guesses)).map(({ status }) => status).sort();
    expect(statuses).toEqual([...Array(10).fill(401), ...Array(4).fill(429)]);
    const { headers } = await logIn('guessed', PASSWORD, twin, '2001:db8::1').expect(429);
    expect(Number(headers['retry-after'])).toBeGreaterThan(600);
    await logIn('guessed', PASSWORD, twin, '192.0.2.2').expect(200);
    clock.aheadMs += 15 * 60_000;
    await logIn('guessed', PASSWORD, twin, '2001:db8::1').expect(200);
  });
});

it("limits an account's requests, and never the admin token's", async () => {
  const { token } = await signUp('busy');
  const burst = async (agent: Service['http']) =>
    (await Promise.all(Array.from({ length: 25 }, () => agent.get('/auth/me')))).filter(
      ({ status }) => status === 429,
    );
  expect(await burst(as(token))).toHaveLength(5);
  expect(await burst(twin.http)).toHaveLength(0);
  clock.aheadMs += 60_000;
  await as(token).get('/auth/me').expect(200);
});

it('keeps idempotency keys apart by caller', async () => {
  const { token } = await signUp('keyed');
  const define = async (agent: Service['http']) =>
    (await agent.post('/courses').set('Idempotency-Key', 'k').send({ name: 'Art', capacity: 1 }))
      .body.courseId;
  const own = await define(as(token));
  expect(await define(service.http)).not.toBe(own);
  expect(await define(as(token))).toBe(own);
});

describe('secrets', () => {
  it('stay out of request hashes, whichever way the command is built', async () => {
    const first = await create({ username: 'once' }).set('Idempotency-Key', 'once').expect(201);
    const payload = { username: 'once', password: 'another password', roles: ['registrar'] };
    const command = service.app
      .get(MessageRegistry)
      .create('command', { name: 'create-account', payload });
    const context = { actor: 'admin-token', principal: SYSTEM, idempotencyKey: 'once' };
    expect(
      await runInContext(context, () => service.app.get(CommandBus).execute(command)),
    ).toMatchObject(first.body);
  });

  it('stay out of every table, and user names out of tags and metadata', async () => {
    await create({ username: 'wilhelmina' });
    const { token } = (await logIn('wilhelmina').set('Idempotency-Key', 'login')).body;
    await logIn('typed-in-the-wrong-field');
    const database = service.app.get(DataSource);
    let dump = '';
    for (const { tablename } of await database.query(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'rollbook'`,
    )) {
      dump += JSON.stringify(await database.query(`SELECT t::text FROM rollbook."${tablename}" t`));
    }
    expect(dump).toContain('$scrypt$');
    for (const secret of [PASSWORD, token, 'typed-in-the-wrong-field', '192.0.2.1'])
      expect(dump).not.toContain(secret);
    const events = await eventsOf('limit=1000');
    expect(JSON.stringify(events)).not.toContain('scrypt');
    expect(JSON.stringify(events.map(({ tags, metadata }: any) => [tags, metadata]))).not.toContain(
      'wilhelmina',
    );
  });

  it('stay out of the refusal of a body that is not JSON', async () => {
    const { text } = await request(service.url)
      .post('/auth/login')
      .type('json')
      .send('{"username": "ada", "password": hunter22}')
      .expect(400);
    expect(text).not.toContain('hunter');
  });
});

it('sends security headers, and opens CORS only to the origins that are set', async () => {
  const preflight = async (origin: string) =>
    (
      await request(service.url)
        .options('/courses')
        .set({ Origin: origin, 'Access-Control-Request-Method': 'POST' })
    ).headers['access-control-allow-origin'];
  expect(await preflight(ORIGIN)).toBe(ORIGIN);
  expect(await preflight('https://other.example')).toBeUndefined();
  const { headers } = await request(twin.url)
    .get('/courses')
    .set('Origin', 'https://other.example');
  expect(headers).not.toHaveProperty('access-control-allow-origin');
  expect(headers).toMatchObject({
    'cache-control': 'no-store',
    'content-security-policy': expect.stringContaining("default-src 'self'"),
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
  });
});
