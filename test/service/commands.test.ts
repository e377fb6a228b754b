import {
  InMemorySpanExporter,
  NodeTracerProvider,
  type ReadableSpan,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import request from 'supertest';
import { HandClock } from '../support/clock.js';
import { type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';
import { failedDeadlines, mailsOf } from './fixtures/stored-commands.js';

const exporter = new InMemorySpanExporter();
const tracing = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
tracing.register();

const clock = new HandClock();
let service: Service;
beforeAll(async () => (service = await startService({}, { clock })));
afterAll(() => service.stop());

const send = (name: string, payload?: unknown) =>
  service.http.post('/admin/commands').send({ name, payload });

it('keeps one trace from a request through a saga to its mail, with no payload in it', async () => {
  const student = { studentId: 'ada-1815', name: 'Ada Lovelace', email: 'ada@example.org' };
  await service.http.post('/students').send(student).expect(201);
  await service.http.post('/students').send(student).expect(409);
  const spans = () => exporter.getFinishedSpans();
  const parentOf = (child: ReadableSpan) =>
    spans().find((span) => span.spanContext().spanId === child.parentSpanContext?.spanId);
  const chainOf = (span?: ReadableSpan): string[] =>
    span ? [...chainOf(parentOf(span)), span.name] : [];
  await until(async () => (await mailsOf(service)).length === 1);
  const mail = await until(() => spans().find(({ name }) => name === 'consume mail'));
  await until(() => chainOf(mail)[0] === 'command register-student');

  expect(chainOf(mail)).toEqual([
    'command register-student',
    'append',
    'consume welcome',
    'dispatch send-welcome-mail',
    'command send-welcome-mail',
    'append',
    'consume mail',
  ]);
  const recorded = JSON.stringify(spans().map((one) => [one.attributes, one.events, one.status]));
  expect(recorded).toContain('"rollbook.refusal":"student_exists"');
  expect(recorded).not.toMatch(/ada-1815|Lovelace|example\.org/);
});

it('links a deadline and the batch of a projector to their causes', async () => {
  const named = (name: string) =>
    until(() => exporter.getFinishedSpans().findLast((span) => span.name === name));
  const linked = ({ links }: ReadableSpan) => links.map(({ context }) => context.traceId);
  const closesAt = new Date(clock.now().getTime() + 60_000).toISOString();
  await send('register-student', { studentId: 'cy', name: 'Cy' }).expect(200);
  await service.http
    .post('/courses')
    .send({ courseId: 'art', name: 'Art', capacity: 1, closesAt })
    .expect(201);
  await send('subscribe-student', { studentId: 'cy', courseId: 'art' }).expect(200);
  const subscribed = (await named('command subscribe-student')).spanContext();
  expect(linked(await named('project daily-enrolment'))).toEqual([subscribed.traceId]);

  clock.time += 60_000;
  const defined = (await named('command define-course')).spanContext();
  const deadline = await named('dispatch close-enrolment');
  expect(linked(deadline)).toEqual([defined.traceId]);
  expect(deadline.spanContext().traceId).not.toBe(defined.traceId);
});

describe('the generic route', () => {
  it('lists, validates and sends commands and queries', async () => {
    const { body } = await service.http.get('/admin/commands').expect(200);
    expect(body.items).toContainEqual({
      name: 'subscribe-student',
      async: false,
      schema: expect.objectContaining({ required: ['studentId', 'courseId'] }),
    });
    const course = { courseId: 'maths', name: 'Maths', capacity: 2 };
    const keyed = () => send('define-course', course).set('Idempotency-Key', 'k').expect(200);
    expect((await keyed()).body).toEqual((await keyed()).body);
    const query = { name: 'get-course', payload: { courseId: 'maths' } };
    const answer = await service.http.post('/admin/queries').send(query).expect(200);
    expect(answer.body.result).toMatchObject(course);

    const refusals = [
      await send('define-course', course),
      await send('define-course', { ...course, capacity: '2' }),
      await send('define-course', { ...course, colour: 'red' }),
      await send('get-course', query.payload),
      await service.http.post('/admin/commands').send([]),
      await request(service.url).post('/admin/commands').send({ name: 'define-course' }),
    ];
    expect(refusals.map(({ status, body }) => `${status} ${body.code}`)).toEqual([
      '409 course_exists',
      '400 invalid_input',
      '400 invalid_input',
      '404 unknown_command',
      '400 invalid_input',
      '401 unauthenticated',
    ]);
  });
});

it('lists, retries and cancels stored commands over REST', async () => {
  const { http } = service;
  const [first, second] = await failedDeadlines(service, 'rest');
  const page = (await http.get('/admin/scheduled?status=failed&limit=1').expect(200)).body;
  const rest = (await http.get(`/admin/scheduled?status=failed&after=${page.next}`)).body;
  expect([...page.items, ...rest.items].map(({ id }) => id)).toEqual([first, second]);

  const retried = await http.post(`/admin/scheduled/${first}/retry`).expect(200);
  expect(retried.body).toMatchObject({ status: 'scheduled', attempts: 0 });
  await http.post(`/admin/scheduled/${first}/retry`).expect(409);
  await http.post('/admin/scheduled/retry').expect(200, { retried: 1 });
  // A closing that waits again cannot be cancelled, but one that has failed can.
  await http.delete(`/admin/scheduled/${first}`).expect(409);
  const [failed] = await failedDeadlines(service, 'cancelled');
  await http.delete(`/admin/scheduled/${failed}`).expect(200);
  await http.delete(`/admin/scheduled/${failed}`).expect(404);
  await http.get('/admin/scheduled?status=done').expect(400);
});
