// Every later release must pass this file as it stands, on the dump as it stands.
import { readFile } from 'node:fs/promises';
import { type Registrar, startRegistrar } from '../service/registrar.js';
import { createDatabase, describeOnServer, queryOnce } from '../support/postgres.js';
import { until } from '../support/until.js';

const MASTER_KEY = 'the-master-key-of-the-dump';
const PASSWORD = 'a password of the dump';
// Nothing calls the provider. Its links are found by the issuer's name.
const SIGN_IN = {
  PUBLIC_URL: 'http://127.0.0.1:3000',
  OIDC_ISSUER: 'http://127.0.0.1:3001',
  OIDC_CLIENT_ID: 'rollbook',
};
const DAY = 24 * 60 * 60;

// The dump ends on 2029-12-31 at 14:00 UTC, and the clock here starts ten hours later.
describeOnServer('a store made by release 0.2.0', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let service: Registrar;
  let dumped: { position: number; id: string }[];

  beforeAll(async () => {
    database = await createDatabase();
    await queryOnce(database.url, await readFile(new URL('0.2.0.sql', import.meta.url), 'utf8'));
    const events = 'SELECT position::int, id FROM rollbook.events ORDER BY position';
    dumped = await queryOnce(database.url, events);
    service = await startRegistrar({ DATABASE_URL: database.url, MASTER_KEY, ...SIGN_IN });
    await service.runSagas();
  });

  afterAll(async () => {
    await service?.stop();
    await database.drop();
  });

  const log = async (filter = '') => (await service.get(`/admin/events?limit=1000${filter}`)).items;

  async function replay(name: string, action: 'verify' | 'rebuild', field: string) {
    await service.http.post(`/admin/projections/${name}/${action}`).expect(202);
    return until(async () => {
      const run = (await service.get(`/admin/projections/${name}`))[field];
      return run.status !== 'running' && run;
    });
  }

  async function expectReadModels() {
    expect((await service.get('/students')).items).toMatchObject([
      { studentId: 's1', name: 'Stüdent Ône', email: 'one@example.org' },
      { studentId: 's2', name: 'Student s2', email: 's2@example.org' },
      { studentId: 's3' },
      { studentId: 's4' },
      { studentId: 's5', status: 'withdrawn' },
      { studentId: 's6', name: 'Erased student', email: null },
      { studentId: 's7', status: 'registered' },
      { studentId: 's8', name: 'Student s8' },
    ]);
    expect((await service.get('/courses')).items).toMatchObject([
      { courseId: 'art', status: 'open' },
      { courseId: 'chess', status: 'cancelled' },
      { courseId: 'latin', status: 'closed' },
      { courseId: 'maths', name: 'Mathematics', capacity: 2, term: 'spring' },
      {
        courseId: 'physics',
        term: 'fall',
        credits: 3,
        meetings: [{ days: ['mon'], start: '09:00' }],
      },
      { courseId: 'poetry' },
      { courseId: 'pottery', credits: 0.5 },
    ]);
    expect(await service.get('/terms/fall')).toMatchObject({
      name: 'Fall 2030',
      addUntil: '2030-01-21T05:00:00.000Z',
    });
    expect(await service.get('/terms/fall/students/s2')).toMatchObject({
      maxCredits: 6,
      credits: 3,
    });
    expect((await service.get('/students/s3/holds')).items).toMatchObject([
      { holdId: 'fees', reason: 'Unpaid fees' },
    ]);
    const seats = { capacity: 2, taken: 1, offered: 1, waiting: 1 };
    expect(await service.get('/courses/maths/seats')).toMatchObject(seats);
    expect(await service.line('maths')).toEqual(['s3 offered', 's4 waiting']);
    expect((await service.get('/students/s1/subscriptions')).items).toMatchObject([
      { courseId: 'maths' },
      { courseId: 'physics' },
      { courseId: 'poetry' },
    ]);
  }

  it('is ready, and serves its read models', async () => {
    await service.get('/health/ready');
    await expectReadModels();
  });

  it('reads every event, with personal fields opened unless they were erased', async () => {
    const events = await log();

    expect(events).toMatchObject(dumped);
    expect(new Set(events.map(({ type }: any) => type)).size).toBe(40);
    expect((await log('&tag=student:s2'))[0].data).toMatchObject({ name: 'Student s2' });
    expect((await log('&tag=student:s6'))[0].data).toMatchObject({ email: null });
    expect((await log('&type=student.rules-waived'))[0].data).toMatchObject({
      reason: 'To graduate',
    });
  });

  it('rebuilds every read model to the same rows', async () => {
    const { items } = await service.get('/admin/projections');
    expect(items.length).toBeGreaterThanOrEqual(8);
    for (const { name } of items) {
      const verification = await replay(name, 'verify', 'verification');
      expect(verification).toMatchObject({ result: { identical: true } });
      expect(await replay(name, 'rebuild', 'rebuild')).toMatchObject({ status: 'succeeded' });
    }
    await expectReadModels();
  });

  it('applies the rules to the stored history', async () => {
    expect(await service.subscribe('s1', 'maths')).toBe('409 already_subscribed');
    expect(await service.subscribe('s2', 'maths')).toBe('409 course_full');
    expect(await service.subscribe('s2', 'chess')).toBe('409 course_cancelled');
    expect(await service.subscribe('s2', 'latin')).toBe('409 enrolment_closed');
    expect(await service.subscribe('s6', 'art')).toBe('409 student_withdrawn');
    expect(await service.subscribe('s2', 'art')).toBe('201');
    const register = (email: string) => service.post('/students', { name: 'New', email });
    expect(await register('ONE@example.org')).toBe('409 email_taken');
    expect(await register('s6@example.org')).toBe('201');
  });

  it("applies a term's rules to the stored history", async () => {
    expect(await service.subscribe('s3', 'physics')).toBe('409 student_on_hold');
    expect(await service.subscribe('s2', 'pottery')).toBe('409 time_clash');
    expect(await service.subscribe('s2', 'poetry')).toBe('201');
    expect(await service.subscribe('s7', 'physics')).toBe('201');
    expect(await service.subscribe('s7', 'poetry')).toBe('409 credit_limit');
  });

  it('knows its invitations, its links to the provider and its past imports', async () => {
    expect(await service.get('/students/s2/login')).toMatchObject({ status: 'invited' });
    expect(await service.get('/students/s3/login')).toMatchObject({ status: 'none' });
    const link = (subject: string) =>
      service.post('/accounts', { username: subject, roles: ['registrar'], subject });
    expect(await link('a-subject')).toBe('409 subject_taken');
    expect(await link('a-former-subject')).toBe('201');
    expect((await service.get('/past-imports')).items).toMatchObject([
      { kind: 'students', status: 'finished' },
    ]);
  });

  it('answers a repeated idempotency key as it did', async () => {
    const { body } = await service.http
      .post('/students')
      .set('Idempotency-Key', 'register-s2')
      .send({ studentId: 's2', name: 'Student s2', email: 's2@example.org' })
      .expect(201);

    expect(body).toMatchObject({ studentId: 's2', position: 2 });
  });

  it('logs in an account, but not an erased one', async () => {
    const logIn = (username: string) =>
      service.post('/auth/login', { username, password: PASSWORD });

    expect([await logIn('one'), await logIn('six')]).toEqual(['200', '401 unauthenticated']);
  });

  it('takes up its sagas at their checkpoints', async () => {
    expect(await service.get('/courses/latin/seats')).toMatchObject({ taken: 1 });
    await service.settle();

    expect(await service.get('/courses/latin/seats')).toMatchObject({ taken: 0 });
    expect(await log('&type=student.welcomed&tag=student:s1')).toHaveLength(1);
  });

  it('fires its deadlines when they are due', async () => {
    service.pass(DAY);
    await service.settle();
    expect(await service.line('maths')).toEqual(['s3 offered', 's4 waiting']);

    service.pass(DAY);
    await service.settle();
    expect(await service.line('maths')).toEqual(['s4 offered']);

    service.pass(30 * DAY);
    await service.settle();
    expect(await log('&type=course.enrolment-closed&tag=course:art')).toHaveLength(1);
    expect(await log('&type=course.enrolment-closed&tag=course:physics')).toHaveLength(1);
  });
});
