import { type ServeProcess, spawnServe } from '../support/cli.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';

const TOKEN = 'a-token-for-the-races';
const range = (length: number) => Array.from({ length }, (_, n) => n);
const RIVALS = range(8);
const ROUNDS = range(15);

describeOnServer("a term's rules, when requests race through several processes", () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  const servers: ServeProcess[] = [];

  async function send(n: number, method: string, path: string, body?: object, headers = {}) {
    const response = await fetch(servers[n % servers.length]!.url + path, {
      method,
      headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
    return (await response.json()) as any;
  }
  const create = async (path: string, body: object) =>
    expect(await send(0, 'POST', path, { name: 'Name', ...body })).toHaveProperty('position');
  const course = (courseId: string, fields: object) =>
    create('/courses', { courseId, capacity: 100, term: 'fall', ...fields });
  const register = (n: number, studentId: string, body: object) =>
    send(n, 'POST', `/students/${studentId}/registrations`, body);
  const held = async (studentId: string) =>
    (await send(1, 'GET', `/students/${studentId}/subscriptions`)).items.map(
      (seat: any) => seat.courseId,
    );
  const refusals = async (requests: Promise<any>[]) =>
    (await Promise.all(requests)).flatMap(({ code }) => code ?? []);

  beforeAll(async () => {
    database = await createDatabase();
    const env = { DATABASE_URL: database.url, ADMIN_TOKEN: TOKEN, LOG_LEVEL: 'error' };
    await Promise.all([1, 2, 3].map(async () => servers.push(await spawnServe({ env }))));
    await create('/terms', { termId: 'fall', timeZone: 'Europe/Berlin', maxCredits: 10 });
  }, 120_000);
  afterAll(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    await database.drop();
  });

  it.each([
    ['credit_limit', { credits: 3 }, 3],
    ['time_clash', { meetings: [{ days: ['mon'], start: '09:00', end: '10:00' }] }, 1],
    ['section_taken', { sectionOf: 'maths' }, 1],
  ])('refuses with %s all that do not fit', async (code, fields, fit) => {
    for (const n of RIVALS) await course(`${code}-${n}`, fields);
    for (const round of ROUNDS) {
      const studentId = `${code}-${round}`;
      await create('/students', { studentId });
      const race = RIVALS.map((n) => register(n, studentId, { add: [`${code}-${n}`] }));
      expect(await refusals(race)).toEqual(Array(RIVALS.length - fit).fill(code));
      expect(await held(studentId)).toHaveLength(fit);
    }
  });

  it('gives a lecture only with its lab, however few seats that has', async () => {
    for (const round of ROUNDS) {
      const add = [`lab-${round}`, `lecture-${round}`];
      await course(add[0]!, { capacity: 2, sectionOf: add[0] });
      await course(add[1]!, { requires: add[0] });
      const students = RIVALS.map((n) => `pair-${round}-${n}`);
      await Promise.all(students.map((studentId) => create('/students', { studentId })));
      const race = students.map((studentId, n) => register(n, studentId, { add }));
      expect(await refusals(race)).toEqual(Array(RIVALS.length - 2).fill('course_full'));
      const timetables = await Promise.all(students.map(held));
      expect(timetables.filter((courses) => courses.length > 0)).toEqual([add, add]);
    }
  });

  it('lets a student add the lab or drop the lecture, never both', async () => {
    await course('lecture', { sectionOf: 'physics' });
    await course('lab', { requires: 'physics' });
    for (const round of ROUNDS) {
      const studentId = `either-${round}`;
      await create('/students', { studentId });
      await register(round, studentId, { add: ['lecture'] });
      const race = [{ add: ['lab'] }, { drop: ['lecture'] }].map((body, n) =>
        register(round + n, studentId, body),
      );
      expect(await refusals(race)).toEqual(['section_required']);
      expect([[], ['lab', 'lecture']]).toContainEqual(await held(studentId));
    }
  });

  it('lets one of the clerks who read the same ETag make their change', async () => {
    await course('edited', {});
    await create('/students', { studentId: 'edited' });
    for (const path of ['/terms/fall', '/courses/edited', '/students/edited']) {
      const { etag } = await send(0, 'GET', path);
      const race = RIVALS.map((n) =>
        send(n, 'PATCH', path, { name: `N${n}` }, { 'if-match': etag }),
      );
      expect(await refusals(race)).toEqual(Array(RIVALS.length - 1).fill('precondition_failed'));
    }
  });
});
