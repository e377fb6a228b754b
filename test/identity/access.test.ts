import { QueryBus } from '@nestjs/cqrs';
import { GraphQLSchemaHost } from '@nestjs/graphql';
import { getNamedType, isLeafType, isObjectType } from 'graphql';
import request from 'supertest';
import { GetCourse } from '../../src/courses/index.js';
import { MessageRegistry, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { AccessGuard } from '../../src/identity/policy/access.guard.js';
import { POLICY } from '../../src/identity/policy/policy.js';
import { Sessions } from '../../src/identity/sessions/sessions.js';
import { ADMIN } from '../../src/platform/index.js';
import { GetStudent, GetStudents } from '../../src/students/index.js';
import { overSocket, postGraphql } from '../support/graphql.js';
import { type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';
import { type Caller, CALLERS, OPERATIONS, PASSWORD, ROUTES } from './access-table.js';

let service: Service;
const accountIds: Partial<Record<Caller, string>> = {};

beforeAll(async () => {
  service = await startService({}, {}, { graphql: true });
  const post = async (path: string, body: object) =>
    (await service.http.post(path).send(body).expect(201)).body;
  for (const studentId of ['ada', 'bob']) await post('/students', { studentId, name: studentId });
  for (const [courseId, studentId] of [
    ['maths', 'ada'],
    ['art', 'bob'],
  ]) {
    await post('/courses', { courseId, name: courseId, capacity: 1 });
    await post(`/courses/${courseId}/subscriptions`, { studentId });
  }
  await post('/courses/art/waitlist', { studentId: 'ada' });
  for (const [username, role, studentId] of [
    ['admin', 'admin'],
    ['registrar', 'registrar'],
    ['student', 'student', 'ada'],
    ['other', 'student', 'bob'],
  ]) {
    const account = { username, password: PASSWORD, roles: [role], studentId };
    accountIds[username as Caller] = (await post('/accounts', account)).accountId;
  }
});
afterAll(() => service.stop());

// A new token each time, since some routes end the caller's.
async function tokenOf(caller: Caller) {
  const accountId = accountIds[caller];
  return accountId && (await service.app.get(Sessions).open(accountId)).token;
}

/** A refusal by a business rule counts as let through. Bad input and failures prove nothing. */
function verdictOf(status: number) {
  return (
    { 401: 'unauthenticated', 403: 'forbidden' }[status] ??
    (status < 300 || status === 404 || status === 409 ? 'allowed' : status)
  );
}

async function expectAudience(allowed: Caller[], statusWith: (token?: string) => Promise<number>) {
  const got: Record<string, unknown> = {};
  const wanted: Record<string, unknown> = {};
  // The admin goes last, so that the others find what the admin's request would remove.
  for (const caller of [...CALLERS].reverse()) {
    got[caller] = verdictOf(await statusWith(await tokenOf(caller)));
    const refusal = caller === 'nobody' ? 'unauthenticated' : 'forbidden';
    wanted[caller] = allowed.includes(caller) ? 'allowed' : refusal;
  }
  expect(got).toEqual(wanted);
}

describe('the table', () => {
  it('has a row for every route', () => {
    const routes = service.app
      .getHttpAdapter()
      .getInstance()
      .router.stack.flatMap(({ route }: any) => route ?? [])
      // Swagger UI's files, and GraphQL, which has rows of its own.
      .filter(({ path }: any) => !/^\/(docs|graphql)\b/.test(path))
      .flatMap(({ path, methods }: any) =>
        Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
      );
    expect(routes.sort()).toEqual(Object.keys(ROUTES).sort());
  });

  it('has a row for every GraphQL operation and nested query', () => {
    const types = Object.values(service.app.get(GraphQLSchemaHost).schema.getTypeMap());
    const fields = types
      .filter(isObjectType)
      .filter(({ name }) => !/^__|Page$/.test(name))
      .flatMap((type) =>
        Object.values(type.getFields())
          .filter(
            (field) =>
              /^(Query|Mutation|Subscription)$/.test(type.name) ||
              !isLeafType(getNamedType(field.type)),
          )
          .map((field) => `${type.name}.${field.name}`),
      );
    expect(fields.sort()).toEqual(Object.keys(OPERATIONS).sort());
  });
});

describe('the policy', () => {
  const student = { id: 'x', roles: ['student'], studentId: 'ada' };
  const ask = (principal: unknown, query: object) =>
    runInContext({ principal }, () => service.app.get(QueryBus).execute(query));

  it('has a rule for every declared command and query', () => {
    const messages = service.app.get(MessageRegistry).list();
    expect(messages.length).toBeGreaterThan(30);
    expect(
      messages.filter(({ messageClass }) => !POLICY.has(messageClass)).map(({ name }) => name),
    ).toEqual([]);
  });

  it('refuses a call with no principal', async () => {
    await expect(ask(undefined, new GetCourse('maths'))).rejects.toMatchObject({
      code: 'unauthenticated',
    });
  });

  it('keeps a message with no rule for admins and the system', () => {
    class Unlisted {}
    const check = (principal: unknown) => () =>
      service.app.get(AccessGuard).check(new Unlisted(), { principal });
    expect(check({ ...student, roles: ['registrar', 'student'] })).toThrow('do not allow');
    expect(check(ADMIN)).not.toThrow();
    expect(check(SYSTEM)).not.toThrow();
  });

  it.each([
    ['a batch that also names another student', student, new GetStudents(['ada', 'bob'])],
    ['a batch that is no list', student, new GetStudents('ada' as never)],
    [
      'an account with no student',
      { ...student, studentId: undefined },
      new GetStudent(undefined as never),
    ],
    ['a student who does not exist, as one who does', student, new GetStudent('nobody')],
  ])('forbids %s', async (_, principal, query) => {
    await expect(ask(principal, query)).rejects.toMatchObject({ code: 'forbidden' });
  });

  it('hides a roster that is reached through the own subscriptions', async () => {
    const query =
      '{ student(id: "ada") { waitlist { items { course { name subscriptions { items { studentId } } } } } } }';
    const { body } = await postGraphql(service.url, await tokenOf('student'), query);
    expect(body.data.student.waitlist.items).toEqual([
      { course: { name: 'art', subscriptions: null } },
    ]);
    expect(body.errors).toMatchObject([{ extensions: { code: 'forbidden' } }]);
  });
});

describe.each(Object.entries(OPERATIONS))('%s', (name, [allowed, query]) => {
  const statusOf = (errors?: any[]) => errors?.[0]?.extensions.status ?? 200;

  it('is open to its audience alone', async () => {
    await expectAudience(allowed, async (token) => {
      const seen = overSocket(service.url, token, query);
      await until(() => seen.done || seen.results.length > 0);
      seen.stop();
      if (seen.closeCode) return seen.closeCode === 4403 ? 401 : seen.closeCode;
      return statusOf(seen.results[0]?.errors ?? seen.errors);
    });
    if (name.startsWith('Subscription.')) return;
    await expectAudience(allowed, async (token) =>
      statusOf((await postGraphql(service.url, token, query)).body.errors),
    );
  });
});

describe.each(Object.entries(ROUTES))('%s', (route, [allowed, body]) => {
  const [method, pattern] = route.split(' ') as [string, string];
  const values: Record<string, string> = { studentId: 'ada', courseId: 'maths', kind: 'students' };
  // Ada's login must outlive this route.
  if (pattern.endsWith('/login/disabling')) values.studentId = 'eve';
  const path = pattern.replace(
    /:(\w+)/g,
    (_, name) => values[name] ?? '00000000-0000-7000-8000-000000000000',
  );

  it('is open to its audience alone', () =>
    expectAudience(allowed, async (token) => {
      const call = request(service.url)[method.toLowerCase() as 'get'](path).send(body);
      if (route === 'DELETE /admin/tenants/:tenant') call.query({ confirm: path.split('/')[3] });
      if (typeof body === 'string') call.type('text/csv');
      return (await (token ? call.auth(token, { type: 'bearer' }) : call)).status;
    }));
});
