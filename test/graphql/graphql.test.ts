import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { jest } from '@jest/globals';
import { GraphQLSchemaHost } from '@nestjs/graphql';
import { getIntrospectionQuery, printSchema } from 'graphql';
import request from 'supertest';
import { DataSource } from 'typeorm';
import WebSocket from 'ws';
import { EventFeed } from '../../src/event-sourcing/index.js';
import { GetCourseHandler } from '../../src/courses/catalogue/get-course.handler.js';
import { BoundedSocket } from '../../src/platform/graphql/bounded-socket.js';
import { overSocket, postGraphql } from '../support/graphql.js';
import { ADMIN_TOKEN, type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';

let service: Service;
/** A second instance on the same database. The embedded one can have only one. */
let twin: Service;

const post = (query: string, variables?: object) =>
  postGraphql(service.url, ADMIN_TOKEN, query, variables);
const errorOf = async (query: string, variables?: object) =>
  (await post(query, variables)).body.errors?.[0].extensions;
async function run(query: string, variables?: object) {
  const { body } = await post(query, variables);
  expect(body.errors).toBeUndefined();
  return body.data;
}

beforeAll(async () => {
  service = await startService({ LOG_LEVEL: 'silent' }, { runConsumers: false }, { graphql: true });
  const { databaseUrl } = service.settings;
  twin = databaseUrl
    ? await startService(
        { DATABASE_URL: databaseUrl, LOG_LEVEL: 'silent' },
        { runConsumers: false },
      )
    : service;
  // In each course, s0 to s2 have a seat, and s5, s4 and s3 wait in that order.
  for (let n = 0; n < 6; n++)
    await run(`mutation { registerStudent(studentId: "s${n}", name: "S ${n}") { position } }`);
  for (const course of ['c0', 'c1', 'c2', 'c3']) {
    const step = (verb: string) => (n: number) =>
      `s${n}: ${verb}(studentId: "s${n}", courseId: "${course}") { position }`;
    await run(`mutation { defineCourse(courseId: "${course}", name: "Course ${course}", capacity: 3) { position }
      ${[0, 1, 2].map(step('subscribeStudent'))} ${[5, 4, 3].map(step('joinWaitlist'))} }`);
  }
});
afterEach(() => jest.restoreAllMocks());
afterAll(async () => {
  if (twin !== service) await twin.stop();
  await service.stop();
});

it('serves the schema in schema.graphql (mend it with "npm run schema")', async () => {
  const { schema } = service.app.get(GraphQLSchemaHost);
  expect(await readFile('schema.graphql', 'utf8')).toBe(`${printSchema(schema)}\n`);
  expect((await run(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');
});

describe('queries', () => {
  it.each([
    ['course(id: "c0")', 'subscriptions', 'studentId courseId', '/courses/c0'],
    ['course(id: "c0")', 'waitlist', 'studentId courseId place status expiresAt', '/courses/c0'],
    ['student(id: "s0")', 'subscriptions', 'studentId courseId', '/students/s0'],
    ['student(id: "s4")', 'waitlist', 'studentId courseId place status expiresAt', '/students/s4'],
  ])('page through %s %s as REST does', async (owner, list, fields, path) => {
    const query = `query ($after: String) { owner: ${owner} { page: ${list}(limit: 2, after: $after) { items { ${fields} } next } } }`;
    const first = (await run(query, { after: null })).owner.page;
    const second = (await run(query, { after: first.next })).owner.page;
    await service.http.get(`${path}/${list}?limit=2`).expect(200, first);
    expect([...first.items, ...second.items]).toEqual(
      (await service.http.get(`${path}/${list}`)).body.items,
    );
    expect(second.next).toBeNull();
  });

  it('search, and read a history', async () => {
    expect(
      await run(`{ courses(search: "C2") { items { courseId status term } } students(search: null, limit: 1) { items { studentId } }
        studentHistory(studentId: "s0", limit: 1) { items { type actor data } } }`),
    ).toMatchObject({
      courses: { items: [{ courseId: 'c2', status: 'open', term: null }] },
      students: { items: [{ studentId: 's0' }] },
      studentHistory: {
        items: [{ type: 'student.registered', actor: 'admin-token', data: { name: 'S 0' } }],
      },
    });
  });

  it('take one statement for each nested field, however many items there are', async () => {
    const statements = jest.spyOn(service.app.get(DataSource).logger, 'logQuery');
    const { courses } = await run(`{ courses(limit: 4) { items {
      seats { taken waiting }
      waitlist(limit: 5) { items { studentId place } }
      subscriptions(limit: 5) { items { student { name waitlist(limit: 5) { next } subscriptions(limit: 5) { items { course { name } } } } } }
    } } }`);
    // Two for the list, which finds its page and then its details, and seven for the nested fields.
    expect(statements).toHaveBeenCalledTimes(9);
    for (const course of courses.items) {
      expect(course.seats).toEqual({ taken: 3, waiting: 3 });
      expect(course.waitlist.items).toEqual(
        [5, 4, 3].map((n, index) => ({ studentId: `s${n}`, place: index + 1 })),
      );
      expect(course.subscriptions.items[2].student.subscriptions.items[3]).toEqual({
        course: { name: 'Course c3' },
      });
    }
  });
});

describe('mutations', () => {
  it('tell a field that is left out from one that is null', async () => {
    const { registerStudent } = await run(
      'mutation { registerStudent(studentId: null, name: "Eve", email: "eve@example.org") { studentId } }',
    );
    const change = async (fields: string) => {
      await run(
        `mutation ($studentId: ID!) { changeStudent(studentId: $studentId, ${fields}) { position } }`,
        registerStudent,
      );
      return (
        await run(
          'query ($studentId: ID!) { student(id: $studentId) { name email } }',
          registerStudent,
        )
      ).student;
    };
    expect(await change('name: "Eva"')).toEqual({ name: 'Eva', email: 'eve@example.org' });
    expect(await change('name: null, email: null')).toEqual({ name: 'Eva', email: null });
  });

  it("take REST's headers", async () => {
    const define = () =>
      post('mutation { defineCourse(name: "Once", capacity: 1) { courseId position } }').set({
        'Idempotency-Key': 'k',
        'X-Correlation-Id': 'trace-1',
      });
    const { body } = await define();
    await define().expect(200, body);
    const { items } = (await service.http.get('/admin/events?correlationId=trace-1')).body;
    expect(items).toMatchObject([
      { position: body.data.defineCourse.position, metadata: { actor: 'admin-token' } },
    ]);
  });

  it('run none of several under one idempotency key, which covers one command', async () => {
    const register = 'registerStudent(name: "Twin") { position }';
    const send = (query: string) => post(query).set('Idempotency-Key', 'twins');
    const twins = async () => (await service.http.get('/students?search=Twin')).body.items;
    for (const query of [
      `mutation { a: ${register} b: ${register} }`,
      `mutation { a: ${register} ...B } fragment B on Mutation { ... { b: ${register} } }`,
    ]) {
      const { body } = await send(query).expect(400);
      expect(body.errors[0].extensions.errors).toMatchObject([{ field: 'Idempotency-Key' }]);
    }
    expect(await twins()).toEqual([]);

    await send(`mutation { __typename ${register} ${register} }`).expect(200);
    expect(await twins()).toHaveLength(1);
  });
});

describe('errors', () => {
  it.each([
    ['course_full', 'mutation { subscribeStudent(studentId: "s3", courseId: "c0") { position } }'],
    ['course_not_found', '{ course(id: "none") { name } }'],
    ['invalid_input', 'mutation { defineCourse(name: " ", capacity: 1) { position } }'],
    ['invalid_input', '{ courses(limit: 0) { next } }'],
    ['invalid_input', '{ course(id: "c0") { waitlist(after: "x") { next } } }'],
    ['invalid_input', '{ course(id: "\\u0000") { name } }'],
    ['invalid_input', '{ courses { nonsense } }'],
    ['invalid_input', '{ courses {'],
    ['invalid_input', 'subscription { courseSeats(courseId: "c0") { taken } }'],
    ['invalid_input', 'query ($id: ID!) { course(id: $id) { name } }'],
    ['invalid_input', '{ ...a } fragment a on Query { ...a }'],
    ['invalid_input', `{ ${'__typename '.repeat(2001)} }`],
  ])('carry the code %s (%#)', async (code, query) => {
    expect((await errorOf(query)).code).toBe(code);
  });

  it("come in GraphQL's form when there is no token, or no JSON", async () => {
    const { body } = await postGraphql(service.url, undefined, '{ __typename }').expect(401);
    expect(body.errors).toMatchObject([{ extensions: { code: 'unauthenticated' } }]);
    const broken = await service.http.post('/graphql').type('json').send('{').expect(400);
    expect(broken.body.errors).toMatchObject([{ extensions: { code: 'invalid_input' } }]);
  });

  it('keep the text of a failure from the client', async () => {
    jest
      .spyOn(service.app.get(GetCourseHandler), 'execute')
      .mockRejectedValue(new Error('a secret'));
    const { body, text } = await post('{ course(id: "c0") { name } }');
    expect(body.errors[0].extensions.code).toBe('internal_error');
    expect(text).not.toContain('secret');
  });

  const loop = (limit: number, inner: string) =>
    `subscriptions(limit: ${limit}) { items { course { ${inner} } } }`;
  it.each([
    [
      'deep',
      `{ course(id: "c0") { ...f } } fragment f on Course { ${loop(1, loop(1, loop(1, 'name')))} }`,
    ],
    [
      'costly',
      `query ($n: Int! = 1000) { courses(limit: $n) { items { ${loop(1000, 'name')} } } }`,
    ],
    [
      'costly beside a negative limit',
      `{ a: courses(limit: -999999) { items { ${loop(1000, 'name')} } } courses(limit: 1000) { items { ${loop(1000, 'name')} } } }`,
    ],
  ])('refuse an operation that is too %s, on both transports', async (_, query) => {
    const { body } = await post(query).expect(400);
    expect(body).toEqual({
      errors: [expect.objectContaining({ extensions: { code: 'too_large', status: 413 } })],
    });
    const seen = overSocket(service.url, ADMIN_TOKEN, query);
    await until(() => seen.done);
    expect(seen.errors).toMatchObject([{ extensions: { code: 'too_large' } }]);
  });

  it('count a limit that comes in a variable', async () => {
    const query = `query ($n: Int!) { courses(limit: $n) { items { ${loop(1000, 'name')} } } }`;
    expect(await errorOf(query, { n: 1 })).toBeUndefined();
    expect((await errorOf(query, { n: 1000 })).code).toBe('too_large');
  });
});

describe('live seats', () => {
  const watch = (courseId: string, token = ADMIN_TOKEN) =>
    overSocket(
      service.url,
      token,
      `subscription { courseSeats(courseId: "${courseId}") { taken } }`,
    );
  const counts = ({ results }: ReturnType<typeof watch>) =>
    results.map(({ data }) => data.courseSeats.taken);

  it("show another instance's writes to every client, from one feed that ends with the last", async () => {
    await twin.http.post('/courses').send({ courseId: 'live', name: 'Live', capacity: 9 });
    const feeds = jest.spyOn(service.app.get(EventFeed), 'followStored');
    const [clients, bystander] = [[watch('live'), watch('live')], watch('c0')];
    await until(() => [...clients, bystander].every(({ results }) => results.length === 1));
    await twin.http.patch('/courses/live').send({ name: 'No change of seats' }).expect(200);
    await twin.http.post('/courses/live/subscriptions').send({ studentId: 's0' }).expect(201);
    await until(() => clients.every((client) => counts(client).includes(1)));
    expect([...clients, bystander].map(counts)).toEqual([[0, 1], [0, 1], [3]]);
    expect(feeds).toHaveBeenCalledTimes(1);
    for (const client of [...clients, bystander]) client.stop();
    await until(() => feeds.mock.calls[0]?.[1]?.signal?.aborted);
  });

  it('refuse a course that does not exist', async () => {
    const seen = watch('none');
    await until(() => seen.done);
    expect(seen.results).toMatchObject([
      { errors: [{ extensions: { code: 'course_not_found' } }] },
    ]);
  });

  it.each(['busy', 'quiet'])('end for a %s course when the token stops working', async (name) => {
    const credentials = { username: name, password: 'a long password' };
    await twin.http
      .post('/accounts')
      .send({ ...credentials, roles: ['student'] })
      .expect(201);
    await twin.http.post('/courses').send({ courseId: name, name, capacity: 9 });
    const { token } = (await request(twin.url).post('/auth/login').send(credentials)).body;
    const seen = watch(name, token);
    await until(() => seen.results.length === 1);
    await request(twin.url).post('/auth/logout').auth(token, { type: 'bearer' }).expect(200);
    if (name === 'busy')
      await twin.http.post('/courses/busy/subscriptions').send({ studentId: 's0' }).expect(201);
    await until(() => seen.done);
    expect([seen.closeCode, counts(seen)]).toEqual([4403, [0]]);
  });
});

describe('a socket whose client does not read', () => {
  const PING = JSON.stringify({ type: 'ping', payload: { text: 'x'.repeat(50_000) } });

  async function connect(token?: string) {
    const socket = new WebSocket(
      `${service.url.replace('http', 'ws')}/graphql`,
      'graphql-transport-ws',
    );
    await once(
      socket.on('error', () => {}),
      'open',
    );
    const send = (text: string) => new Promise((sent) => socket.send(text, sent));
    if (token) {
      await send(
        JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${token}` } }),
      );
      await once(socket, 'message');
    }
    socket.pause();
    return { socket, send };
  }

  it('is closed once 4 MiB of answers to its pings wait, with no token too', async () => {
    const dismiss = jest.spyOn(BoundedSocket.prototype, 'dismiss');
    const { socket, send } = await connect();
    for (let count = 0; count < 1_000 && dismiss.mock.calls.length === 0; count++) {
      await send(PING);
      await new Promise(setImmediate);
    }
    expect(dismiss.mock.calls).toEqual([[1008, 'More than 4194304 bytes of messages are unread']]);
    const served = dismiss.mock.contexts[0] as BoundedSocket;
    expect(served.bufferedAmount).toBeLessThan(4.2 * 1024 * 1024);
    await until(() => served.readyState === WebSocket.CLOSED);
    socket.terminate();
  });

  it('is closed once a message has waited for 15 seconds', async () => {
    const sent = jest.spyOn(BoundedSocket.prototype, 'send');
    const { socket, send } = await connect(ADMIN_TOKEN);
    const served = sent.mock.contexts.at(-1) as BoundedSocket;
    await until(async () => (await send(PING), served.bufferedAmount > 0));
    served.dismissIfStalled();
    expect(served.readyState).toBe(WebSocket.OPEN);

    const now = performance.now.bind(performance);
    let skippedMs = 0;
    jest.spyOn(performance, 'now').mockImplementation(() => now() + skippedMs);
    const dismiss = jest.spyOn(served, 'dismiss');
    // The kernel may still take a little, which starts the time anew.
    await until(async () => {
      if (served.bufferedAmount === 0) await send(PING);
      skippedMs += 1_000;
      return served.readyState !== WebSocket.OPEN;
    });
    expect(dismiss).toHaveBeenCalledWith(1008, 'No message was read for 15 seconds');
    socket.terminate();
  });
});
