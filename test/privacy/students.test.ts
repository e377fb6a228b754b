import request from 'supertest';
import { DataSource } from 'typeorm';
import { Rebuilds } from '../../src/event-sourcing/index.js';
import { postGraphql } from '../support/graphql.js';
import { ADMIN_TOKEN, type Service, startService } from '../support/service.js';
import { tablesHolding } from '../support/traces.js';
import { until } from '../support/until.js';
import { enrol, eraseAda, MASTER_KEY, password, rebuildAll } from './fixtures/students.js';

let service: Service;

beforeAll(async () => {
  service = await startService({ MASTER_KEY }, {}, { graphql: true });
});
afterAll(() => service.stop());

const post = async (path: string, body?: object, status = 201) =>
  (await service.http.post(path).send(body).expect(status)).body;
const get = async (path: string, from = service) => (await from.http.get(path).expect(200)).body;
const logIn = (username: string, tried = password, at = service) =>
  request(at.url).post('/auth/login').send({ username, password: tried });
const holding = (...texts: string[]) => tablesHolding(service.app.get(DataSource), ...texts);

it('holds names, addresses and user names in the clear in read models alone', async () => {
  await enrol(service, 'mary', 'Somerville');
  expect(await holding('Somerville')).toEqual(['accounts_v1', 'students_v1']);
  const { items } = await get('/admin/events?tag=student:mary&type=student.registered');
  expect(Object.keys(items[0].data)).toEqual(['studentId', 'name', 'email', 'mailboxHash']);
  expect(items[0].data.name).toBe('Dr Somerville');
});

it('gives a student all that is held on them, as a file', async () => {
  const { token, email, username } = await enrol(service, 'emmy', 'Noether');
  const { body, headers } = await request(service.url)
    .get('/students/emmy/personal-data')
    .auth(token, { type: 'bearer' })
    .expect(200);

  expect(headers['content-disposition']).toBe('attachment; filename=personal-data.json');
  expect(body).toMatchObject({
    student: { name: 'Dr Noether', email },
    subscriptions: [{ courseId: 'of-emmy' }],
    waitlist: [],
    accounts: [{ username }],
    next: null,
  });
  expect(
    body.events.map(({ type }: any) => type).filter((type: string) => type !== 'student.welcomed'),
  ).toEqual([
    'student.registered',
    'account.created',
    'student.subscribed',
    'account.login-denied',
    'account.logged-in',
  ]);
  expect(JSON.stringify(body)).not.toMatch(/Somerville|scrypt|rbs_/);
  await service.http.get('/students/emmy/personal-data?after=x').expect(400);
  await service.http.get('/students/nobody/personal-data').expect(404);
});

describe('an erased student', () => {
  let ada: Awaited<ReturnType<typeof enrol>>;
  const TRACES = ['Lovelace', 'Byron'];

  beforeAll(async () => (ada = await eraseAda(service)));

  it('is in no table, before and after a rebuild', async () => {
    expect(await holding(...TRACES)).toEqual([]);
    for (const name of ['students', 'accounts']) {
      expect(await service.app.get(Rebuilds).verify(name)).toMatchObject({ identical: true });
    }
    await rebuildAll(service);
    expect(await holding(...TRACES)).toEqual([]);
    expect(await holding('Somerville')).toEqual(['accounts_v1', 'students_v1']);
  });

  it('reads as a fallback everywhere, and keeps their seat history', async () => {
    expect(await get('/students/ada')).toEqual({
      studentId: 'ada',
      name: 'Erased student',
      email: null,
      status: 'withdrawn',
      etag: expect.any(String),
    });
    await until(async () => (await get('/courses/of-ada/seats')).taken === 0);
    const history = await get('/courses/of-ada/history');
    expect(history.items.map(({ type }: any) => type)).toEqual([
      'course.defined',
      'student.subscribed',
      'student.unsubscribed',
    ]);
    for (const path of [
      '/admin/events?limit=1000',
      '/students/ada/history',
      '/students/ada/personal-data',
      '/accounts',
    ]) {
      expect(JSON.stringify(await get(path))).not.toMatch(/Lovelace|Byron/i);
    }
  });

  it('has no account that works or can be brought back', async () => {
    await request(service.url).get('/auth/me').auth(ada.token, { type: 'bearer' }).expect(401);
    await logIn(ada.username).expect(401);
    expect(await get(`/accounts/${ada.accountId}`)).toMatchObject({
      username: 'erased',
      disabled: true,
    });
    expect((await post(`/accounts/${ada.accountId}/enabling`, undefined, 409)).code).toBe(
      'account_erased',
    );
    const another = { username: 'again', password, roles: ['student'], studentId: 'ada' };
    expect((await post('/accounts', another, 409)).code).toBe('student_withdrawn');
  });

  it('stays erased, whatever is sent again', async () => {
    const head = async () => (await get('/admin/events?tag=student:ada')).items.length;
    const before = await head();
    await post('/students/ada/erasure', undefined, 200);
    await service.http.patch('/students/ada').send({ name: 'Lovelace' }).expect(409);
    expect((await post('/students', { studentId: 'ada', name: 'Lovelace' }, 409)).code).toBe(
      'student_exists',
    );
    const repeat = await service.http
      .patch('/students/ada')
      .set('Idempotency-Key', 'wed')
      .send({ name: 'Ada Lovelace' });
    expect(repeat.body.code).toBe('reply_erased');
    expect((await post('/students/nobody/erasure', undefined, 404)).code).toBe('student_not_found');
    expect(await head()).toBe(before);
    expect(await holding(...TRACES)).toEqual([]);
  });
});

it('frees the address and the user name, also through GraphQL and after a withdrawal', async () => {
  const { email, username } = await enrol(service, 'sophie', 'Germain');
  await post('/students/sophie/withdrawal', undefined, 200);
  expect((await post('/students', { name: 'Another', email }, 409)).code).toBe('email_taken');

  const mutation = 'mutation { eraseStudent(studentId: "sophie") { position } }';
  expect((await postGraphql(service.url, ADMIN_TOKEN, mutation)).body.errors).toBeUndefined();
  await post('/students', { name: 'Another', email });
  await post('/accounts', { username, password, roles: ['registrar'] });
  await logIn(username).expect(200);
});
