import { jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
import request from 'supertest';
import { DataSource } from 'typeorm';
import { LoginThrottle } from '../../src/identity/credentials/login-throttle.js';
import { IdentityHashes } from '../../src/identity/identity-hashes.js';
import { type Registrar, startRegistrar } from '../service/registrar.js';
import { mailboxIn } from '../support/mailbox.js';
import { newSigningKey, startProvider, type TestProvider, visit } from '../support/provider.js';

const PASSWORD = 'a long password';
let r: Registrar;
let provider: TestProvider;
let newMail: ReturnType<typeof mailboxIn>;

beforeAll(async () => {
  provider = await startProvider();
  r = await startRegistrar(provider.env);
  newMail = mailboxIn(r.settings.dataDir);
});
afterAll(async () => {
  await r.stop();
  await provider.stop();
});

const anonymous = (path: string, body: object) => request(r.url).post(path).send(body);
const me = (token?: string) => request(r.url).get('/auth/me').auth(token!, { type: 'bearer' });
const enrol = (id: string) => r.student(id, { email: `${id}@example.org` });
const loginOf = (id: string) => r.get(`/students/${id}/login`);
const logIn = (username: string, password = PASSWORD) =>
  anonymous('/auth/login', { username, password });
const use = (secret?: string, password = PASSWORD) =>
  anonymous('/auth/link/password', { secret, password });
const inspect = (secret?: string) => anonymous('/auth/link', { secret });
const forgot = (username: string) => anonymous('/auth/password-resets', { username });
const createAccount = async (fields: object) =>
  (
    await r.http
      .post('/accounts')
      .send({ roles: ['student'], ...fields })
      .expect(201)
  ).body.accountId;
const secretRows = () => r.app.get(DataSource).query('SELECT * FROM rollbook.one_time_secrets');
async function links() {
  await r.settle();
  return (await newMail()).filter(({ link }) => link);
}
async function invite(id: string) {
  expect(await r.post(`/students/${id}/login/invitation`)).toBe('200');
  return (await links())[0]!;
}

describe('an invitation', () => {
  it('goes to all who need one, once', async () => {
    for (const id of ['a1', 'a2', 'has', 'gone']) await enrol(id);
    await r.student('silent');
    await createAccount({ username: 'has', password: PASSWORD, studentId: 'has' });
    await r.post('/students/gone/withdrawal');
    const all = () => r.http.post('/invitations').set('Idempotency-Key', 'k').expect(200);
    const passedOver = { withLogin: 1, withoutAddress: 1, withdrawn: 1 };
    expect((await all()).body).toMatchObject({ invited: 2, alreadyInvited: 0, ...passedOver });
    expect((await all()).body).toMatchObject({ invited: 0, alreadyInvited: 2, ...passedOver });
    expect((await links()).map(({ to }) => to).sort()).toEqual([
      'a1@example.org',
      'a2@example.org',
    ]);
    for (const [id, answer] of Object.entries({
      has: '409 student_has_login',
      gone: '409 student_withdrawn',
      silent: '409 student_has_no_address',
      nobody: '404 student_not_found',
    })) {
      expect(await r.post(`/students/${id}/login/invitation`)).toBe(answer);
    }
  });

  it('makes one account, by a link that works once and is stored nowhere', async () => {
    await enrol('ada');
    await createAccount({ username: 'ADA', roles: ['registrar'], subject: 'namesake' });
    const { link, secret } = await invite('ada');
    expect(link).toBe(`${provider.env.PUBLIC_URL}/console/set-password#${secret}`);
    expect(await loginOf('ada')).toMatchObject({ status: 'invited', username: null });
    expect((await inspect(secret)).body).toEqual({ purpose: 'invitation', username: 'ada-2' });
    expect(
      JSON.stringify([await secretRows(), await r.get('/admin/events?limit=1000')]),
    ).not.toContain(secret);

    await use(secret, 'short').expect(400);
    const answers = await Promise.all([use(secret), use(secret)]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 404]);
    const { token } = (await logIn('ada-2').expect(200)).body;
    expect((await me(token)).body).toMatchObject({ roles: ['student'], studentId: 'ada' });
    expect(await loginOf('ada')).toMatchObject({ status: 'active', hasPassword: true });
  });

  it.each<[string, (id: string) => unknown]>([
    ['expired', () => r.pass(7 * 86_400)],
    ['revoked', (id) => r.post(`/students/${id}/login/disabling`)],
    ['readdressed', (id) => r.http.patch(`/students/${id}`).send({ email: 'right@example.org' })],
    ['withdrawn', (id) => r.post(`/students/${id}/withdrawal`)],
    ['erased', (id) => r.post(`/students/${id}/erasure`)],
  ])('is void once %s', async (id, change) => {
    await enrol(id);
    const { secret } = await invite(id);
    await inspect(secret).expect(200);
    await change(id);
    expect((await use(secret).expect(404)).body.code).toBe('link_not_valid');
    expect((await loginOf(id)).status).toBe('none');
  });
});

describe('a reset', () => {
  it('ends the logins and other links, and lifts a lockout from any address', async () => {
    await enrol('bob');
    await createAccount({ username: 'bobby', password: PASSWORD, studentId: 'bob' });
    const { token } = (await logIn('bobby')).body;
    const name = r.app.get(IdentityHashes).username('bobby');
    const guess = (address: string) =>
      r.app.get(LoginThrottle).attempt(name, address, async () => false);
    for (let n = 0; n < 10; n++) await Promise.all(['127.0.0.1', '192.0.2.1'].map(guess));
    await logIn('bobby').expect(429);

    await forgot('BOB@example.org').expect(202);
    expect(await r.post('/students/bob/login/reset')).toBe('200');
    const [first, second] = await links();
    expect(first).toMatchObject({ to: 'bob@example.org', text: expect.stringContaining('bobby') });
    await me(token).expect(200);
    await use(first!.secret, 'another password').expect(200);
    await use(second!.secret).expect(404);
    await me(token).expect(401);
    await logIn('bobby', 'another password').expect(200);
    expect(await guess('192.0.2.1')).toBe(false);
  });

  it('lasts an hour', async () => {
    await forgot('bobby');
    const [mail] = await links();
    r.pass(3599);
    await inspect(mail!.secret).expect(200);
    r.pass(1);
    await inspect(mail!.secret).expect(404);
  });

  it('answers and limits alike whether or not the account exists', async () => {
    const answers = async (name: string) => {
      const all = [];
      for (let n = 0; n < 4; n++) all.push(await forgot(name));
      return all.map(({ status, body }) => [status, body.code ?? body]);
    };
    const expected = [...Array(3).fill([202, {}]), [429, 'rate_limited']];
    expect(await Promise.all(['bobby', 'nobody'].map(answers))).toEqual([expected, expected]);
    expect(await links()).toHaveLength(3);
  });

  it('reaches no account that is staff, disabled or without a password', async () => {
    const accounts = {
      tutor: { roles: ['student', 'admin'], password: PASSWORD },
      barred: { password: PASSWORD },
      federated: { subject: 'federated' },
    };
    for (const [id, fields] of Object.entries(accounts)) {
      await enrol(id);
      await createAccount({ username: id, studentId: id, ...fields });
    }
    await r.post('/students/barred/login/disabling');
    await Promise.all(Object.keys(accounts).map((id) => forgot(id).expect(202)));
    expect(await r.post('/students/tutor/login/reset')).toBe('409 staff_account');
    expect(await r.post('/students/tutor/login/disabling')).toBe('409 staff_account');
    expect(await r.post('/students/barred/login/reset')).toBe('409 login_not_resettable');
    expect(await r.post('/students/federated/login/reset')).toBe('409 login_not_resettable');
    expect(await links()).toEqual([]);
  });
});

describe('a login through the provider', () => {
  const student = async (id: string) => {
    await enrol(id);
    provider.users.set(`sub-${id}`, { student_id: id, email: 'shared@example.org' });
    return `sub-${id}`;
  };
  const callerOf = async (subject: string) =>
    (await me((await provider.logIn(subject)).token).expect(200)).body;
  const refusalOf = async (subject: string) => {
    const { status, page } = await provider.logIn(subject);
    return `${status} ${/<h1>(.*)<\/h1>/.exec(page)?.[1]}`;
  };
  const accountsOf = async (id: string) => (await r.get(`/accounts?studentId=${id}`)).items;
  let warn: jest.SpiedFunction<Logger['warn']>;
  beforeEach(() => void (warn = jest.spyOn(Logger.prototype, 'warn')));
  afterEach(() => jest.restoreAllMocks());

  it('makes the account once, and knows it by its subject from then on', async () => {
    const subject = await student('cy');
    const [first, twin] = await Promise.all([callerOf(subject), callerOf(subject)]);
    expect(first).toMatchObject({ username: 'cy', roles: ['student'], studentId: 'cy' });
    expect(twin).toEqual(first);
    expect((await callerOf(await student('di'))).studentId).toBe('di');
    provider.users.set(subject, { student_id: 'di' });
    expect(await callerOf(subject)).toEqual(first);
    provider.users.set('impostor', { student_id: 'cy' });
    expect(await refusalOf('impostor')).toBe('403 Your record has another login');
  });

  it('uses the account of an invitation, and reads an id that is a number', async () => {
    await enrol('42');
    await use((await invite('42')).secret).expect(200);
    provider.users.set('sub-42', { student_id: [42] });
    expect(await accountsOf('42')).toMatchObject([
      { accountId: (await callerOf('sub-42')).accountId },
    ]);
  });

  it('gives no account to an unknown, withdrawn or erased student', async () => {
    for (const id of ['<b>', 'withdrawn', 'erased']) provider.users.set(id, { student_id: id });
    const { status, page } = await provider.logIn('<b>');
    expect([status, page.includes('not registered here'), page.includes('<b>')]).toEqual([
      403,
      true,
      false,
    ]);
    for (const id of ['withdrawn', 'erased']) {
      expect(await refusalOf(id)).toBe('403 You are no longer registered');
      expect(await accountsOf(id)).toEqual([]);
    }
  });

  it('reaches a staff account only once an admin has linked it', async () => {
    provider.users.set('sub-tutor', { student_id: 'tutor' });
    expect(await refusalOf('sub-tutor')).toBe('403 Your account is not linked yet');
    expect((await provider.logIn('clerk')).page).toContain('<code>clerk</code>');
    const link = `/accounts/${(await accountsOf('tutor'))[0].accountId}/link`;
    expect(await r.post(link, { subject: 'sub-cy' })).toBe('409 subject_taken');
    expect(await r.post(link, { subject: 'sub-tutor' })).toBe('200');
    const { token } = await provider.logIn('sub-tutor');
    expect((await me(token)).body.roles).toContain('admin');
    await r.http.delete(link).expect(200);
    await me(token).expect(401);
    expect(await r.get(link)).toEqual({ issuer: null });
    expect((await callerOf('namesake')).roles).toEqual(['registrar']);
  });

  it('ends with a disabling, and leaves nothing after an erasure', async () => {
    const subject = await student('eve');
    const { token } = await provider.logIn(subject);
    await r.post('/students/eve/login/disabling');
    await me(token).expect(401);
    expect(await refusalOf(subject)).toBe('403 Your account is disabled');
    await r.post('/students/eve/login/enabling');
    const { callback, cookie } = await provider.authorise(subject);
    const ticket = (await visit(callback, cookie)).cookie;
    expect(await secretRows()).toContainEqual(expect.objectContaining({ student_id: 'eve' }));

    await r.post('/students/eve/erasure');
    expect(await secretRows()).not.toContainEqual(expect.objectContaining({ student_id: 'eve' }));
    expect((await visit(`${r.url}/auth/oidc/session`, ticket, null)).status).toBe(401);
    expect(await refusalOf(subject)).toBe('403 You are no longer registered');
    expect(JSON.stringify(await r.get('/admin/events?limit=1000'))).not.toContain(subject);
    await createAccount({ username: 'eve', subject });
  });

  it('refuses a token that another key has signed', async () => {
    provider.forgeNextToken({}, newSigningKey());
    expect(await refusalOf('sub-cy')).toBe('400 The sign-in could not be confirmed');
    expect(warn.mock.calls.join()).toMatch(/signature/);
    provider.forgeNextToken({});
    await callerOf('sub-cy');
  });

  it('works in the browser that began it, once, for ten minutes', async () => {
    const [mine, theirs] = [await provider.authorise('sub-cy'), await provider.authorise('sub-di')];
    for (const cookie of ['', theirs.cookie])
      expect((await visit(mine.callback, cookie)).status).toBe(400);
    const back = await visit(`${mine.callback}&returnTo=https://example.org`, mine.cookie);
    expect(back.location).toBe(`${r.url}/console/signed-in`);
    expect(back.setCookie).toEqual([expect.stringMatching(/Max-Age=60;.*HttpOnly; SameSite=Lax/)]);
    expect((await visit(mine.callback, mine.cookie)).status).toBe(400);
    const redeem = async () =>
      (await visit(`${r.url}/auth/oidc/session`, back.cookie, null)).status;
    expect([await redeem(), await redeem()]).toEqual([200, 401]);
    r.pass(600);
    expect((await visit(theirs.callback, theirs.cookie)).page).toContain('has expired');
  });

  it('says so when the user cancels', async () => {
    expect(await refusalOf('')).toBe('403 You were not signed in');
  });
});
