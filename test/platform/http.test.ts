import { gzipSync } from 'node:zlib';
import request from 'supertest';
import { startService, type Service } from '../support/service.js';

let service: Service;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.stop());

const anonymous = () => request(service.url);
const define = (courseId: string) =>
  service.http.post('/courses').send({ courseId, name: 'Algebra', capacity: 3 });
const events = async (query: string) =>
  (await service.http.get(`/admin/events?${query}`).expect(200)).body;

function expectProblem(response: request.Response, status: number, code: string, cause: string) {
  expect(response.headers['content-type']).toMatch(/^application\/problem\+json/);
  expect(response.body).toMatchObject({ status, code, detail: expect.stringContaining(cause) });
  expect(response.status).toBe(status);
}

describe('access', () => {
  it('needs the token on every route but health and the login', async () => {
    const { paths } = (await anonymous().get('/openapi.json').expect(200)).body;
    const open = [];
    for (const [path, operations] of Object.entries<object>(paths)) {
      for (const [method, { security }] of Object.entries(operations)) {
        const { status } = await anonymous()[method as 'get'](path.replace(/{\w+}/g, 'x'));
        if (status !== 401) open.push([path, status, security]);
      }
    }
    expect(Object.keys(paths)).toContain('/admin/events');
    expect(open).toEqual([
      ['/health/live', 200, []],
      ['/health/ready', 200, []],
      ['/auth/methods', 200, []],
      ['/auth/login', 400, []],
      ['/auth/password-resets', 400, []],
      ['/auth/link', 400, []],
      ['/auth/link/password', 400, []],
      ['/auth/oidc/login', 404, []],
      ['/auth/oidc/callback', 404, []],
      ['/auth/oidc/session', 404, []],
    ]);
  });

  it.each(['Bearer wrong', 'Bearer', 'Basic YTpi'])('refuses "%s"', async (header) => {
    const response = await anonymous().get('/courses').set('Authorization', header);
    expectProblem(response, 401, 'unauthenticated', 'token');
    expect(response.headers['www-authenticate']).toBe('Bearer');
  });

  it('serves Swagger UI from its own files', async () => {
    const { text } = await anonymous().get('/docs').expect(200);
    const assets = [...text.matchAll(/(?:src|href)=["']([^"']+)/g)].map(([, link]) => link!);
    expect(assets.length).toBeGreaterThan(2);
    for (const asset of assets) {
      const { origin, pathname } = new URL(asset, `${service.url}/docs`);
      expect(origin).toBe(service.url);
      await anonymous().get(pathname).expect(200);
    }
  });
});

describe('bad input', () => {
  const course = '"name":"A","capacity":1';
  const post = (body: string | Buffer) =>
    service.http
      .post('/courses')
      .type('json')
      .serialize((raw) => raw)
      .send(body);

  let before: unknown;
  beforeAll(async () => (before = await events('order=desc&limit=1')));
  afterEach(async () => expect(await events('order=desc&limit=1')).toEqual(before));

  it.each([
    ['malformed JSON', '{"name":', 'body is not valid JSON'],
    ['Latin-1', Buffer.from('{"name":"é","capacity":1}', 'latin1'), 'not UTF-8'],
    ['a list', '[]', 'must be a JSON object'],
    ['null', 'null', 'must be a JSON object'],
    ['no body', '', 'name'],
    ['a wrong type', '{"name":"A","capacity":"1"}', 'capacity'],
    ['an unknown field', `{${course},"colour":1}`, 'colour'],
    ['__proto__', `{${course},"__proto__":{}}`, '__proto__'],
    ['deep nesting', `{"name":${'['.repeat(40_000)}${']'.repeat(40_000)}}`, '32 levels'],
    ['U+0000', '{"name":"a\\u0000","capacity":1}', 'name must not contain U+0000'],
    ['a lone surrogate', '{"name":"\\ud800","capacity":1}', 'surrogate'],
  ])('refuses %s in a body', async (_, body, cause) => {
    expectProblem(await post(body), 400, 'invalid_input', cause);
  });

  it('names each field', async () => {
    const { errors } = (await post('{"name":1,"capacity":0,"colour":1}')).body;
    const fields = errors.map(({ field }: { field: string }) => field);
    expect(fields.sort()).toEqual(['capacity', 'colour', 'name']);
  });

  it('refuses an unknown field or query parameter in every write', async () => {
    const { paths } = (await anonymous().get('/openapi.json')).body;
    const writes = Object.entries<object>(paths).flatMap(([path, operations]) =>
      Object.keys(operations)
        .filter((method) => method !== 'get' && !path.startsWith('/imports/'))
        .map((method) => [method as 'post', path.replace(/{\w+}/g, 'x')] as const),
    );
    expect(writes).toContainEqual(['post', '/students/x/erasure']);
    const lenient = [];
    for (const [method, path] of writes) {
      for (const { status, text } of [
        await service.http[method](path).send({ dryRun: true, name: 'x' }),
        await service.http[method](path).query({ dryRun: true }),
      ]) {
        if (status !== 400 || !text.includes('dryRun')) lenient.push([method, path, text]);
      }
    }
    expect(lenient).toEqual([]);
  });

  it('takes an empty object for no body', async () => {
    const response = await service.http.post('/students/nobody/erasure').send({});
    expectProblem(response, 404, 'student_not_found', 'nobody');
  });

  it('refuses an oversized body, also a compressed one', async () => {
    const body = `{"name":"${'x'.repeat(2_000_000)}"}`;
    expectProblem(await post(body), 413, 'too_large', '102400 bytes');
    const compressed = await post(gzipSync(body)).set('Content-Encoding', 'gzip');
    expectProblem(compressed, 413, 'too_large', '102400 bytes');
  });

  it.each(['text/plain', 'application/x-www-form-urlencoded'])('refuses %s', async (type) => {
    const response = await post(`{${course}}`).type(type);
    expectProblem(response, 415, 'unsupported_media_type', 'application/json');
  });

  it.each([
    ['/courses/%E0%A4', 'path is not percent-encoded'],
    ['/courses/a%00', 'path must not contain U+0000'],
    ['/courses?after=%FF', 'query is not percent-encoded'],
    ['/admin/events?tag=a:%00', 'query must not contain U+0000'],
    ['/courses?limit=1001', 'from 1 to 1000'],
    ['/courses?limit=0', 'from 1 to 1000'],
    ['/courses?limit=1&limit=2', 'from 1 to 1000'],
    ['/courses?after=nonsense', 'after must be'],
    ['/courses?colour=red', 'colour'],
    ['/admin/events?after=-1', 'after must be a position'],
    ['/admin/events?order=up', 'order'],
    ['/admin/events?tag=maths', 'name:value'],
    [`/admin/events?${'tag=a:b&'.repeat(17)}`, '16'],
  ])('refuses GET %s', async (url, cause) => {
    expectProblem(await service.http.get(url), 400, 'invalid_input', cause);
  });

  it.each([
    ['X-Correlation-Id', '<script>'],
    ['Idempotency-Key', 'k'.repeat(256)],
  ])('refuses a bad %s', async (name, value) => {
    expectProblem(await post(`{${course}}`).set(name, value), 400, 'invalid_input', name);
  });

  it('refuses oversized headers and unknown routes', async () => {
    expectProblem(await service.http.get(`/${'x'.repeat(20_000)}`), 431, 'too_large', 'headers');
    expectProblem(await service.http.get('/lecturers'), 404, 'not_found', '/lecturers');
  });
});

describe('the context of a request', () => {
  it('reaches its own events, also among concurrent requests', async () => {
    const ids = Array.from({ length: 20 }, (_, index) => `context-${index}`);
    await Promise.all(
      ids.map((id) => define(id).set('X-Correlation-Id', id).expect('X-Correlation-Id', id)),
    );
    for (const id of ids) {
      expect((await events(`correlationId=${id}`)).items).toMatchObject([
        { data: { courseId: id }, metadata: { actor: 'admin-token', correlationId: id } },
      ]);
    }
  });

  it('has a new correlation id when the client sends none', async () => {
    const { headers } = await define('unnamed').expect(201);
    expect((await events(`correlationId=${headers['x-correlation-id']}`)).items).toHaveLength(1);
  });

  it.each([
    ['"k1"', 'k1'],
    ['k2', '"k2"'],
    ['a"b', '"a\\"b"'],
    [`"${'k'.repeat(255)}"`, 'k'.repeat(255)],
  ])('takes a quoted and a bare Idempotency-Key for one (%#)', async (first, second) => {
    const send = async (key: string) =>
      (
        await service.http
          .post('/courses')
          .set('Idempotency-Key', key)
          .send({ name: 'Art', capacity: 1 })
          .expect(201)
      ).body;
    const answer = await send(first);
    expect(await send(second)).toEqual(answer);
  });

  it('makes a write with an Idempotency-Key take effect once', async () => {
    const send = (name: string) =>
      service.http.post('/courses').set('Idempotency-Key', 'once').send({ name, capacity: 1 });
    const first = await send('Logic').expect(201);

    await send('Logic').expect(201, first.body);
    expectProblem(await send('Law'), 422, 'idempotency_key_reused', '');
  });
});

describe('GET /admin/events', () => {
  const positions: number[] = [];
  const positionsOf = async (query: string) =>
    (await events(query)).items.map(({ position }: { position: number }) => position);

  beforeAll(async () => {
    positions.push((await define('log').expect(201)).body.position);
    for (const studentId of ['ada', 'bob']) {
      await service.http.post('/students').send({ studentId, name: studentId }).expect(201);
      const { body } = await service.http.post('/courses/log/subscriptions').send({ studentId });
      positions.push(body.position);
    }
  });

  it('shows events as stored', async () => {
    expect((await events('tag=course:log&limit=1')).items).toMatchObject([
      {
        position: positions[0],
        id: expect.stringMatching(/^[\da-f-]{36}$/),
        type: 'course.defined',
        tags: ['course:log'],
        data: { capacity: 3 },
        recordedAt: expect.stringMatching(/^\d{4}-.*Z$/),
      },
    ]);
  });

  it('filters by any of the types and all of the tags', async () => {
    const both = 'type=course.defined&type=student.subscribed';
    expect(await positionsOf(`tag=course:log&${both}`)).toEqual(positions);
    expect(await positionsOf('tag=course:log&type=student.subscribed')).toEqual(positions.slice(1));
    expect(await positionsOf('tag=course:log&tag=student:bob')).toEqual(positions.slice(2));
    expect(await positionsOf('type=never.declared')).toEqual([]);
  });

  it.each(['asc', 'desc'])('pages in %s order', async (order) => {
    const query = `tag=course:log&order=${order}`;
    const first = await events(`${query}&limit=2`);
    const last = await events(`${query}&limit=1&after=${first.next}`);

    expect([...first.items, ...last.items].map(({ position }) => position)).toEqual(
      order === 'asc' ? positions : positions.toReversed(),
    );
    expect(last.next).toBeNull();
  });
});
