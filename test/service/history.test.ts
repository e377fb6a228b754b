import { EventStore, runInContext } from '../../src/event-sourcing/index.js';
import { StudentSubscribed, StudentUnsubscribed } from '../../src/subscriptions/index.js';
import { type Service, startService } from '../support/service.js';

let service: Service;
const get = async (path: string) => (await service.http.get(path).expect(200)).body;

beforeAll(async () => {
  service = await startService({}, { clock: { now: () => new Date('2026-09-10T08:00:00Z') } });
  const { http, app } = service;
  const at = (time: string, event: object) =>
    runInContext({ occurredAt: new Date(time) }, () => app.get(EventStore).append(event));
  await http.post('/courses').send({ courseId: 'maths', name: 'Maths', capacity: 9 }).expect(201);
  for (const id of ['ada', 'bob', 'cy'])
    await http.post('/students').send({ studentId: id, name: id });
  await http.post('/courses/maths/subscriptions').send({ studentId: 'ada' }).expect(201);
  await at('2026-09-02T01:00+02:00', new StudentSubscribed('bob', 'maths', null));
  await at('2026-09-01T00:00Z', new StudentSubscribed('cy', 'maths', null));
  await at('2026-09-03T00:00Z', new StudentUnsubscribed('bob', 'maths', 'dropped'));
});
afterAll(() => service.stop());

it('counts enrolment by the UTC day on which it happened, with a total across pages', async () => {
  const first = await get('/courses/maths/enrolment?limit=2');
  const second = await get(`/courses/maths/enrolment?after=${first.next}`);
  expect([...first.items, ...second.items]).toEqual([
    { day: '2026-09-01', subscribed: 2, unsubscribed: 0, enrolled: 2 },
    { day: '2026-09-03', subscribed: 0, unsubscribed: 1, enrolled: 1 },
    { day: '2026-09-10', subscribed: 1, unsubscribed: 0, enrolled: 2 },
  ]);
});

it("tells a student's and a course's history, without keyed hashes", async () => {
  const { items } = await get('/students/bob/history');
  expect(items).toMatchObject([
    { type: 'student.registered', actor: 'admin-token', data: { name: 'bob' } },
    { type: 'student.subscribed', occurredAt: '2026-09-01T23:00:00.000Z' },
    { type: 'student.unsubscribed', data: { courseId: 'maths', reason: 'dropped' } },
  ]);
  expect(JSON.stringify(items)).not.toContain('Hash');
  const first = await get('/courses/maths/history?limit=1');
  expect(first.items).toMatchObject([{ type: 'course.defined' }]);
  expect((await get(`/courses/maths/history?after=${first.next}`)).items).toHaveLength(4);
});

it.each([
  ['/courses/x/enrolment', 'course_not_found'],
  ['/courses/x/history', 'course_not_found'],
  ['/students/x/history', 'student_not_found'],
  ['/students/ada/history?after=x', 'invalid_input'],
  ['/courses/maths/enrolment?after=x', 'invalid_input'],
])('answers %s with %s', async (path, code) => {
  expect((await service.http.get(path)).body.code).toBe(code);
});
