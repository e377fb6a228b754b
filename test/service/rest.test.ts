import { Logger } from '@nestjs/common';
import { jest } from '@jest/globals';
import { startService } from '../support/service.js';
import { until } from '../support/until.js';

let service: Awaited<ReturnType<typeof startService>>;
beforeAll(async () => {
  service = await startService({ MAX_COURSES_PER_STUDENT: '2' });
});
afterAll(() => service.stop());
afterEach(() => jest.restoreAllMocks());

const get = async (path: string) => (await service.http.get(path).expect(200)).body;
const post = (path: string, body: object) => service.http.post(path).send(body);
const patch = (path: string, body: object) => service.http.patch(path).send(body);
const outcome = async (request: PromiseLike<any>) => {
  const { status, body } = await request;
  return `${status} ${body.code ?? ''}`.trim();
};
const student = (studentId: string, email?: string) =>
  post('/students', { studentId, name: `Student ${studentId}`, email });
const course = (courseId: string, capacity: number, term?: string) =>
  post('/courses', { courseId, name: `Course ${courseId}`, capacity, term });
const subscribe = (studentId: string, courseId: string) =>
  outcome(post(`/courses/${courseId}/subscriptions`, { studentId }));
const coursesOf = async (studentId: string) =>
  (await get(`/students/${studentId}/subscriptions`)).items.map((item: any) => item.courseId);

describe('students', () => {
  it('registers an id once, and shows the student straight away', async () => {
    const { body } = await student('ada', 'Ada@example.org').expect(201);
    expect(body).toEqual({ studentId: 'ada', position: expect.any(Number) });
    expect(await get('/students/ada')).toEqual({
      studentId: 'ada',
      name: 'Student ada',
      email: 'Ada@example.org',
      status: 'registered',
      etag: expect.any(String),
    });
    expect(await outcome(student('ada'))).toBe('409 student_exists');
    expect(await outcome(service.http.get('/students/nobody'))).toBe('404 student_not_found');
    expect(await outcome(patch('/students/nobody', { name: 'N' }))).toBe('404 student_not_found');
  });

  it('generates an id, and repeats it under an idempotency key', async () => {
    const send = () => post('/students', { name: 'Ben' }).set('Idempotency-Key', 'ben').expect(201);
    const { body } = await send();
    expect((await send()).body).toEqual(body);
    expect(await get(`/students/${body.studentId}`)).toMatchObject({ name: 'Ben', email: null });
  });

  it('gives an address to one student at a time, in any letter case', async () => {
    await student('e1', 'one@example.org').expect(201);
    await student('e2').expect(201);
    const refused = await student('e3', 'ONE@example.org').expect(409);
    expect(refused.body.code).toBe('email_taken');
    expect(refused.text).not.toMatch(/one@/i);
    expect(await outcome(patch('/students/e2', { name: 'X', email: 'One@example.org' }))).toBe(
      '409 email_taken',
    );
    expect((await get('/students/e2')).name).toBe('Student e2');

    await patch('/students/e1', { email: 'One@Example.org' }).expect(200);
    expect((await get('/students/e1')).email).toBe('One@Example.org');
    expect(await outcome(student('e3', 'one@example.org'))).toBe('409 email_taken');

    await patch('/students/e1', { email: 'two@example.org' }).expect(200);
    await patch('/students/e2', { email: 'one@example.org' }).expect(200);
    await patch('/students/e1', { email: null }).expect(200);
    await student('e3', 'two@example.org').expect(201);
  });

  it('records only what changes, with no address in a tag, and logs a new address', async () => {
    const log = jest.spyOn(Logger.prototype, 'log');
    await student('c1').expect(201);
    for (const body of [{ name: 'Cy', email: 'cy@example.org' }, { name: 'Cy' }, {}]) {
      await patch('/students/c1', body).expect(200);
    }
    const { items } = await get('/admin/events?tag=student:c1');
    expect(items.map((item: any) => item.type)).toEqual([
      'student.registered',
      'student.renamed',
      'student.email-changed',
    ]);
    expect(items[2].tags).toContainEqual(expect.stringMatching(/^email:[\w-]{22}$/));
    expect(log).toHaveBeenCalledWith(
      expect.objectContaining({ studentId: 'c1', position: items[2].position }),
    );
  });

  it('pages through a search that ignores case and accents', async () => {
    const ids = ['p/1', 'p 2', 'P3', 'pé', '😀'.repeat(128)];
    for (const studentId of ids) await post('/students', { studentId, name: 'Zoë' }).expect(201);
    const pages = [];
    for (let after = ''; after !== null;) {
      const page = await get(`/students?search=ZOE&limit=2${after && `&after=${after}`}`);
      pages.push(page.items.map((item: any) => item.studentId));
      after = page.next;
    }
    expect(pages).toEqual([['P3', 'p 2'], ['p/1', 'pé'], [ids[4]]]);
    expect((await get('/students/p%2F1')).studentId).toBe('p/1');
  });

  it.each(['%', '_', '\\', "'", '％'])('searches for %s as text', async (sign) => {
    await post('/students', { name: `a${sign}b` }).expect(201);
    const { items } = await get(`/students?search=${encodeURIComponent(sign)}`);
    const names = items.map((item: any) => item.name.normalize('NFKC'));
    expect(new Set(names)).toEqual(new Set([`a${sign}b`.normalize('NFKC')]));
  });
});

describe('courses', () => {
  it('defines, renames and resizes a course', async () => {
    const log = jest.spyOn(Logger.prototype, 'log');
    await course('art', 5, 'spring').expect(201);
    expect(await outcome(course('art', 5))).toBe('409 course_exists');
    await patch('/courses/art', { name: 'Fine art' }).expect(200);
    expect(await outcome(post('/courses/art/capacity', { capacity: 5 }))).toBe(
      '409 capacity_unchanged',
    );
    await post('/courses/art/capacity', { capacity: 9 }).expect(200);
    const art = {
      courseId: 'art',
      name: 'Fine art',
      capacity: 9,
      term: 'spring',
      opensAt: null,
      closesAt: null,
      status: 'open',
      effectiveOpensAt: null,
      effectiveClosesAt: null,
      timeZone: null,
      credits: null,
      meetings: [],
      sectionOf: null,
      requires: null,
      instructors: [],
      waitlistLimit: null,
      etag: expect.any(String),
    };
    expect(await get('/courses/art')).toEqual(art);
    expect(await get('/courses?search=fine')).toEqual({ items: [art], next: null });
    expect(log).toHaveBeenCalledWith(expect.objectContaining({ capacity: 9, formerCapacity: 5 }));
  });

  it('answers course_not_found on every route of an unknown course', async () => {
    await student('n1').expect(201);
    for (const request of [
      () => service.http.get('/courses/none'),
      () => service.http.get('/courses/none/seats'),
      () => service.http.get('/courses/none/subscriptions'),
      () => service.http.delete('/courses/none/subscriptions/n1'),
      () => post('/courses/none/subscriptions', { studentId: 'n1' }),
      () => post('/courses/none/capacity', { capacity: 1 }),
      () => patch('/courses/none', { name: 'N' }),
    ]) {
      expect(await outcome(request())).toBe('404 course_not_found');
    }
  });
});

describe('subscriptions', () => {
  it('evicts nobody when the capacity is lowered, and warns', async () => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
    await Promise.all([course('low', 2), student('l1'), student('l2'), student('l3')]);
    expect([await subscribe('l1', 'low'), await subscribe('l2', 'low')]).toEqual(['201', '201']);
    expect(await subscribe('l1', 'low')).toBe('409 already_subscribed');
    await post('/courses/low/capacity', { capacity: 1 }).expect(200);
    expect(await get('/courses/low/seats')).toEqual({
      courseId: 'low',
      capacity: 1,
      taken: 2,
      offered: 0,
      waiting: 0,
    });
    await until(() => warn.mock.calls.length);
    expect(warn).toHaveBeenCalledWith(expect.objectContaining({ courseId: 'low', taken: 2 }));

    const drop = (id: string) => outcome(service.http.delete(`/courses/low/subscriptions/${id}`));
    expect([await drop('l1'), await drop('l1')]).toEqual(['200', '409 not_subscribed']);
    expect(await subscribe('l3', 'low')).toBe('409 course_full');
    expect(await drop('l2')).toBe('200');
    expect(await subscribe('l3', 'low')).toBe('201');
    expect((await get('/courses/low/subscriptions')).items).toEqual([
      { studentId: 'l3', courseId: 'low' },
    ]);
  });

  it("holds a student's limit per term under simultaneous requests", async () => {
    const ids = ['t1', 't2', 't3', 't4'];
    await Promise.all([student('t'), course('t5', 1, 'b'), ...ids.map((id) => course(id, 1, 'a'))]);
    const outcomes = await Promise.all(ids.map((id) => subscribe('t', id)));
    expect(outcomes.sort()).toEqual([
      '201',
      '201',
      '409 student_course_limit',
      '409 student_course_limit',
    ]);
    expect(await subscribe('t', 't5')).toBe('201');
    const first = await get('/students/t/subscriptions?limit=2');
    expect((await get(`/students/t/subscriptions?after=${first.next}`)).items).toEqual([
      { studentId: 't', courseId: 't5' },
    ]);
  });

  it('swaps both halves or neither, also at the limit', async () => {
    await Promise.all([
      student('s'),
      student('rival'),
      ...['w1', 'w2', 'w3', 'w4'].map((id) => course(id, 1)),
    ]);
    await Promise.all([subscribe('s', 'w1'), subscribe('s', 'w2'), subscribe('rival', 'w3')]);
    const swap = (fromCourseId: string, toCourseId: string) =>
      outcome(post('/students/s/swaps', { fromCourseId, toCourseId }));
    expect(await swap('w1', 'w3')).toBe('409 course_full');
    expect(await swap('w1', 'w1')).toBe('409 already_subscribed');
    expect(await swap('w3', 'w4')).toBe('409 not_subscribed');
    expect(await swap('w1', 'none')).toBe('404 course_not_found');
    expect(await coursesOf('s')).toEqual(['w1', 'w2']);
    expect(await swap('w1', 'w4')).toBe('200');
    expect(await coursesOf('s')).toEqual(['w2', 'w4']);
    expect((await get('/courses/w1/seats')).taken).toBe(0);
  });

  it('tells an unknown student from one with no courses', async () => {
    await student('idle').expect(201);
    expect(await coursesOf('idle')).toEqual([]);
    expect(await outcome(service.http.get('/students/none/subscriptions'))).toBe(
      '404 student_not_found',
    );
  });
});

it.each<[string, string, object]>([
  ['studentId', '/students', { studentId: '', name: 'A' }],
  ['studentId', '/students', { studentId: 'x'.repeat(129), name: 'A' }],
  ['studentId', '/students', { studentId: 7, name: 'A' }],
  ['name', '/students', { name: '  ' }],
  ['name', '/students', { name: 'A\0' }],
  ['email', '/students', { name: 'A', email: 'nobody' }],
  ['email', '/students', { name: 'A', email: '\ud800@example.org' }],
  ['email', '/students', { name: 'A', email: '"a\r\nb"@example.org' }],
  ['age', '/students', { name: 'A', age: 3 }],
  ['capacity', '/courses', { name: 'A', capacity: 0 }],
  ['capacity', '/courses', { name: 'A', capacity: 1.5 }],
  ['capacity', '/courses', { name: 'A', capacity: '3' }],
  ['capacity', '/courses', { name: 'A', capacity: 2 ** 31 }],
  ['toCourseId', '/students/ada/swaps', { fromCourseId: 'art' }],
])('names a bad %s sent to %s (%#)', async (field, path, body) => {
  const response = await post(path, body).expect(400);
  expect(response.body).toMatchObject({ code: 'invalid_input', errors: [{ field }] });
});

it('describes every route, with its parameters, body, answer and refusals', async () => {
  const { paths, components } = await get('/openapi.json');
  const operations = Object.entries<any>(paths)
    .filter(([path]) => /^\/(students|courses)/.test(path))
    .flatMap(([path, item]) =>
      Object.entries<any>(item).map(([method, operation]) => ({ path, method, ...operation })),
    );
  const fieldsOf = ({ content }: any) => {
    const { schema } = content['application/json'] ?? content['text/csv'];
    const { properties } = schema.$ref ? components.schemas[schema.$ref.split('/').pop()] : schema;
    return properties ? Object.values<any>(properties) : [schema];
  };
  expect(operations.length).toBeGreaterThanOrEqual(41);
  expect(new Set(operations.map((operation) => operation.operationId)).size).toBe(
    operations.length,
  );
  for (const { path, method, summary, parameters, requestBody, responses } of operations) {
    expect(summary).toBeTruthy();
    const inPath = parameters.filter((p: any) => p.in === 'path').map((p: any) => `{${p.name}}`);
    expect(inPath.sort()).toEqual((path.match(/{\w+}/g) ?? []).sort());
    expect(Boolean(responses[404])).toBe(inPath.length > 0);
    const takesFields =
      ['post', 'patch'].includes(method) &&
      !/(withdrawal|reinstatement|erasure|cancellation|login\/\w+)$/.test(path);
    expect(Boolean(requestBody)).toBe(takesFields);
    for (const described of [responses[200] ?? responses[201], requestBody].filter(Boolean)) {
      const types = fieldsOf(described).map((field) => (field.$ref ? 'object' : field.type));
      expect(types.join(' ')).toMatch(/^((string|integer|number|boolean|array|object) ?)+$/);
    }
  }
  const queryOf = (path: string) =>
    paths[path].get.parameters
      .filter((p: any) => p.in === 'query')
      .map((p: any) => p.name)
      .sort();
  expect(queryOf('/students')).toEqual(['after', 'limit', 'q', 'search']);
  expect(queryOf('/courses/{courseId}/subscriptions')).toEqual(['after', 'limit']);
});
