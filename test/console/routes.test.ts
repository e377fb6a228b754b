import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import request from 'supertest';
import { type Service, startService } from '../support/service.js';
import { range } from '../support/toolkit.js';

let service: Service;
const post = (path: string, body: object) => service.http.post(path).send(body).expect(201);
const get = async (path: string) => (await service.http.get(path).expect(200)).body;
const upload = (path: string, csv: string | Buffer) =>
  service.http.post(`/imports/${path}`).type('text/csv').send(csv);

beforeAll(async () => {
  service = await startService();
  await post('/students', { studentId: 'ada', name: 'Ada' });
  await post('/students', { studentId: 'bob', name: 'Bob' });
  await post('/courses', { courseId: 'art', name: 'Art', capacity: 1 });
  await post('/courses', { courseId: 'maths', name: 'Mathematics', capacity: 2000 });
  await post('/courses/art/subscriptions', { studentId: 'bob' });
  await post('/courses/art/waitlist', { studentId: 'ada' });
});
afterAll(() => service.stop());

describe('the joined reads', () => {
  it('page and search courses with their seats', async () => {
    const { items, next } = await get('/catalogue?limit=1');
    expect(items).toMatchObject([{ name: 'Art', seats: { capacity: 1, taken: 1, waiting: 1 } }]);
    expect(await get('/catalogue/art')).toEqual(items[0]);
    expect((await get(`/catalogue?after=${next}`)).items).toMatchObject([{ courseId: 'maths' }]);
    expect(await get('/catalogue?search=zoo')).toEqual({ items: [], next: null });
  });

  it('name the students of a course, and the courses of a student', async () => {
    expect((await get('/courses/art/roster')).items).toMatchObject([{ name: 'Bob' }]);
    expect((await get('/courses/art/roster/waitlist')).items).toMatchObject([
      { place: 1, student: { name: 'Ada' } },
    ]);
    expect(await get('/students/bob/overview')).toMatchObject({
      courses: [{ name: 'Art' }],
      waitlist: [],
    });
    expect((await get('/students/ada/overview')).waitlist).toMatchObject([
      { place: 1, course: { name: 'Art' } },
    ]);
  });

  it.each(['catalogue/x', 'courses/x/roster', 'courses/x/roster.csv', 'students/x/overview'])(
    'answer 404 for /%s',
    async (path) => {
      expect((await service.http.get(`/${path}`).expect(404)).body.code).toMatch(/_not_found$/);
    },
  );
});

describe('a search by q', () => {
  const found = async (list: string, q: string) =>
    (await get(`/${list}?q=${encodeURIComponent(q)}`)).items.map(
      (item: any) => item.studentId ?? item.courseId,
    );

  beforeAll(async () => {
    await upload(
      'students',
      `student_id,name,email\n0101,"Smith, John",j.s@example.org\nq2,Pat O’Brien,\nq3,Łukasz Sæther,
       Éq4,Ivan Novak,\nq5,Ann Lee-Yıldız,\nq6,Ann Lee,\nq7,100% (a+b),`,
    ).expect(200);
    await post('/courses', { courseId: 'z-101', name: 'MATH 101', capacity: 1, term: 'fall' });
  });

  it.each([
    [' 0101 ', '0101'],
    ['J.S@example.org', '0101'],
    ['john smith', '0101'],
    ["O'Brien", 'q2'],
    ['obrien', 'q2'],
    ['lukasz saether', 'q3'],
    ['ŁUKASZ Sæther', 'q3'],
    ['Éq4', 'Éq4'],
    ['yildiz', 'q5'],
    ['ann', 'q5 q6'],
    ['ann lee', 'q6 q5'],
    ['%', 'q7'],
    ['(a+b)', 'q7'],
    ['\\ *', ''],
  ])('for "%s" finds the students "%s"', async (q, ids) => {
    expect((await found('students', q)).join(' ')).toBe(ids);
  });

  it('finds a course by its id or name, however they are spaced', async () => {
    for (const q of ['MATH101', 'math-101', 'Z101']) {
      expect(await found('courses', q)).toEqual(['z-101']);
    }
  });

  it('pages past the exact match', async () => {
    const first = await get('/students?q=ann lee&limit=1');
    const second = await get(`/students?q=ann lee&limit=1&after=${first.next}`);
    expect(second).toMatchObject({ items: [{ studentId: 'q5' }], next: null });
  });

  it('filters the catalogue by free seats and by term, a page at a time', async () => {
    const first = await get('/catalogue?free=true&limit=1');
    expect(first.items).toMatchObject([{ courseId: 'maths' }]);
    const second = await get(`/catalogue?free=true&limit=1&after=${first.next}`);
    expect(second).toMatchObject({ items: [{ courseId: 'z-101' }], next: null });
    expect((await get('/catalogue?term=fall')).items).toEqual(second.items);
  });
});

describe('a roster file', () => {
  it('holds every student, and no formula', async () => {
    const ids = range(1001).map((n) => `s${n}`);
    await upload('students', `student_id,name\n${ids.map((id) => `${id},Zoë\n`).join('')}`).expect(
      200,
    );
    await upload(
      'subscriptions',
      `student_id,course_id\n${ids.map((id) => `${id},maths\n`).join('')}`,
    ).expect(200);
    await post('/students', { studentId: '@x', name: '=1+1', email: '+a@example.org' });
    await post('/students', { studentId: 'a', name: 'b;=1+1,"c"' });
    for (const studentId of ['@x', 'a']) await post('/courses/maths/subscriptions', { studentId });

    const { text, headers } = await service.http.get('/courses/maths/roster.csv').expect(200);
    expect(headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(headers['content-disposition']).toMatch(/^attachment; filename="?roster-maths.csv/);
    const rows = parse(text, { bom: true });
    expect(rows).toHaveLength(1004);
    expect(rows.slice(0, 4)).toEqual([
      ['student_id', 'name', 'email', 'course_id'],
      ["'@x", "'=1+1", "'+a@example.org", 'maths'],
      ['a', 'b;=1+1,"c"', '', 'maths'],
      ['s0', 'Zoë', '', 'maths'],
    ]);
  });
});

describe('an upload', () => {
  it('runs as its sender, takes effect once, and gives refused rows with reasons', async () => {
    const account = { username: 'rex', password: 'a long password' };
    await post('/accounts', { ...account, roles: ['registrar'] });
    const { token } = (await request(service.url).post('/auth/login').send(account)).body;
    const asRex = { Authorization: `Bearer ${token}`, 'Idempotency-Key': 'one' };
    const csv = 'course_id;name;capacity\nlatin;Latin;5\nart;=Art;3\ngreek;Greek;4\n';
    const send = async (query = '') =>
      (
        await request(service.url)
          .post(`/imports/courses${query}`)
          .set(asRex)
          .type('text/csv')
          .send(csv)
          .expect(200)
      ).body;

    expect(await send()).toMatchObject({
      ...{ rows: 3, applied: 2, refused: 1, reasons: { course_exists: 1 } },
      refusedRows: [{ line: 3, code: 'course_exists', cells: ['art', '=Art', '3'] }],
      refusedCsv: expect.stringContaining(",art,'=Art,3"),
    });
    const { actor } = (await request(service.url).get('/auth/me').set(asRex)).body;
    expect((await get('/admin/events?tag=course:greek')).items).toMatchObject([
      { metadata: { actor, source: 'import' } },
    ]);
    expect(await send()).toMatchObject({ alreadyImported: true, applied: 0 });
    expect(await send('?again=true')).toMatchObject({ refused: 3 });
    expect(await send('?update=true')).toMatchObject({ refused: 0, refusedCsv: null });
  });

  it('asks for the order of dates that it cannot tell, and then takes it', async () => {
    const csv = 'student_id,course_id,occurred_at\nbob,maths,01/02/2024\n';
    expect((await upload('subscriptions', csv).expect(400)).body.detail).toContain('dateOrder=dmy');
    await upload('subscriptions?dateOrder=dmy', csv).expect(200);
    expect((await get('/courses/maths/enrolment')).items[0].day).toBe('2024-02-01');
  });

  it('lists the first hundred refused rows, and gives all as a file', async () => {
    const { body } = await upload('students', `student_id,name\n${'ada,Ada\n'.repeat(150)}`);
    expect(body.refusedRows).toHaveLength(100);
    expect(parse(body.refusedCsv, { bom: true })).toHaveLength(151);
  });

  it.each([
    ['an unknown kind', () => upload('toString', 'a'), 'invalid_input'],
    ['an unknown option', () => upload('students?update=yes', 'a'), 'invalid_input'],
    ['an empty file', () => upload('students', ''), 'unreadable_file'],
    ['missing columns', () => upload('students', 'a,b\n1,2\n'), 'unreadable_file'],
    ['JSON', () => service.http.post('/imports/students').send({}), 'unsupported_media_type'],
    ['too many lines', () => upload('students', 'a\n'.repeat(100_001)), 'too_large'],
    [
      'too many bytes once unpacked',
      () =>
        upload('students', gzipSync(Buffer.alloc(10 * 2 ** 20 + 1, 'a'))).set(
          'Content-Encoding',
          'gzip',
        ),
      'too_large',
    ],
    [
      'a broken gzip',
      () => upload('students', 'a').set('Content-Encoding', 'gzip'),
      'unreadable_file',
    ],
  ])('is refused for %s', async (_, send, code) => {
    expect((await send()).body.code).toBe(code);
  });
});
