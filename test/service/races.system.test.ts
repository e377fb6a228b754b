import { type ServeProcess, spawnServe } from '../support/cli.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';

const TOKEN = 'a-token-for-the-races';
const RIVALS = Array.from({ length: 16 }, (_, n) => n);

describeOnServer('requests that race through several processes', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  const servers: ServeProcess[] = [];

  beforeAll(async () => {
    database = await createDatabase();
    const env = {
      DATABASE_URL: database.url,
      ADMIN_TOKEN: TOKEN,
      MAX_COURSES_PER_STUDENT: '1',
      LOG_LEVEL: 'error',
    };
    await Promise.all([1, 2, 3].map(async () => servers.push(await spawnServe({ env }))));
    for (const n of RIVALS) await send(n, '/students', { studentId: `s${n}`, name: 'Rival' });
  });
  afterAll(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    await database.drop();
  });

  async function send(n: number, path: string, body?: object): Promise<any> {
    const response = await fetch(servers[n % servers.length]!.url + path, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    return response.json();
  }

  /** Sends all 16 requests at once, and checks that exactly one wins. */
  async function race(refusal: string, request: (n: number) => [string, object]) {
    const answers = await Promise.all(RIVALS.map((n) => send(n, ...request(n))));
    expect(answers.flatMap(({ code }) => code ?? [])).toEqual(Array(15).fill(refusal));
    const winner = answers.findIndex(({ code }) => !code);
    return { winner, position: answers[winner].position };
  }

  it('gives one seat to one of 16 students, 200 times, and stores just what it acknowledged', async () => {
    const acknowledged = [];
    for (let round = 0; round < 200; round += 1) {
      const courseId = `c${round}`;
      await send(round, '/courses', { courseId, name: 'One seat', capacity: 1, term: courseId });
      const path = `/courses/${courseId}/subscriptions`;
      const { winner, position } = await race('course_full', (n) => [path, { studentId: `s${n}` }]);
      acknowledged.push({ position, data: { studentId: `s${winner}`, courseId } });
      expect((await send(winner + 1, `/courses/${courseId}/seats`)).taken).toBe(1);
    }
    const { items } = await send(0, '/admin/events?type=student.subscribed&limit=1000');
    expect(items).toMatchObject(acknowledged);
  }, 120_000);

  it('lets one of 16 creations of an id win', async () => {
    for (let round = 0; round < 10; round += 1) {
      const id = `same${round}`;
      const student = await race('student_exists', (n) => [
        '/students',
        { studentId: id, name: `${n}` },
      ]);
      expect((await send(round, `/students/${id}`)).name).toBe(`${student.winner}`);
      const course = await race('course_exists', (n) => [
        '/courses',
        { courseId: id, name: 'C', capacity: n + 1 },
      ]);
      expect((await send(round, `/courses/${id}`)).capacity).toBe(course.winner + 1);
    }
  });

  it('gives an address to one of 16 students', async () => {
    for (let round = 0; round < 10; round += 1) {
      await race('email_taken', (n) => [
        '/students',
        { name: 'N', email: `${n % 2 ? 'a' : 'A'}${round}@example.org` },
      ]);
    }
  });

  it("holds a student's limit across 16 courses", async () => {
    for (const n of RIVALS)
      await send(n, '/courses', { courseId: `l${n}`, name: 'L', capacity: 99 });
    for (const student of RIVALS) {
      await race('student_course_limit', (n) => [
        `/courses/l${n}/subscriptions`,
        { studentId: `s${student}` },
      ]);
    }
  });
});
