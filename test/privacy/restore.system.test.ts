import { Readable } from 'node:stream';
import request from 'supertest';
import { DataSource } from 'typeorm';
import { ScheduledCommands } from '../../src/event-sourcing/index.js';
import { LogImport } from '../../src/event-sourcing/operations/transfer/log-import.js';
import { runCli } from '../support/cli.js';
import { describeOnServer } from '../support/postgres.js';
import { type Service, startService } from '../support/service.js';
import { tablesHolding } from '../support/traces.js';
import { until } from '../support/until.js';

const MASTER_KEY = 'the master key of the tests';
const login = { username: 'mary.somerville', password: 'a long password' };

describeOnServer('a store with personal data under a master key', () => {
  let now = new Date('2030-01-01');
  let source: Service;
  let target: Service;
  const start = () => startService({ MASTER_KEY }, { clock: { now: () => now } });

  beforeAll(async () => {
    source = await start();
    target = await start();
    const post = (path: string, body?: object) =>
      source.http
        .post(path)
        .send(body)
        .expect(body ? 201 : 200);
    await post('/students', { studentId: 'ada', name: 'Lovelace', email: 'lovelace@example.org' });
    await post('/students', { studentId: 'mary', name: 'Somerville', email: 'mary@example.org' });
    await post('/accounts', { ...login, roles: ['student'], studentId: 'mary' });
    await post('/courses', {
      courseId: 'c',
      name: 'C',
      capacity: 1,
      closesAt: '2030-02-01T00:00:00Z',
    });
    await post('/students/ada/erasure');
    await until(
      async () =>
        (await source.app.get(ScheduledCommands).list({ name: 'close-enrolment' })).length,
    );
  });
  afterAll(() => Promise.all([source.stop(), target.stop()]));

  it('is restored by export and import, with keys, credentials and deadlines', async () => {
    const { body } = await source.http.get('/admin/export').responseType('blob').expect(200);
    expect(String(body)).not.toMatch(/Lovelace|Somerville|example\.org/i);
    await target.app.get(LogImport).run(Readable.from([body]));

    const students = (await source.http.get('/students')).body;
    await until(async () => (await target.http.get('/students')).body.items?.length === 2);
    expect((await target.http.get('/students')).body).toEqual(students);
    expect(students.items.map(({ name }: any) => name)).toEqual(['Erased student', 'Somerville']);
    expect(await tablesHolding(target.app.get(DataSource), 'Lovelace')).toEqual([]);
    await until(
      async () =>
        (await target.http.get(`/accounts?username=${login.username}`)).body.items?.length,
    );
    await request(target.url).post('/auth/login').send(login).expect(200);

    now = new Date('2030-02-02');
    await target.app.get(ScheduledCommands).runDue();
    await until(
      async () =>
        (await target.http.get('/admin/events?type=course.enrolment-closed')).body.items.length,
    );
  });

  it.each([
    ['', 'a master key, and none is set'],
    ['not the master key of the tests', 'another master key'],
  ])('is not served with the master key "%s"', async (key, message) => {
    const env = { DATABASE_URL: source.settings.databaseUrl!, MASTER_KEY: key, PORT: '0' };
    const { code, stderr } = await runCli(['serve'], { env });
    expect(code).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr).toContain('The settings are MASTER_KEY and FORMER_MASTER_KEY.');
  });
});
