import { CommandBus } from '@nestjs/cqrs';
import fc from 'fast-check';
import request from 'supertest';
import { EventReader, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { Sessions } from '../../src/identity/sessions/sessions.js';
import { SubscribeStudent, UnsubscribeStudent } from '../../src/subscriptions/index.js';
import { ALL_OUTCOMES, MAX_COURSES, play, story } from './fixtures/term-model.js';
import { type Registrar, startRegistrar } from './registrar.js';

let r: Registrar;
beforeAll(async () => {
  r = await startRegistrar({
    SEAT_OFFER_SECONDS: '60',
    MAX_COURSES_PER_STUDENT: String(MAX_COURSES),
    STUDENTS_EDIT_DETAILS: 'false',
  });
  for (const studentId of ['ada', 'bob', 'cy', 'dan']) await r.student(studentId);
});
afterAll(() => r.stop());

const term = (termId: string, fields = {}) =>
  r.http
    .post('/terms')
    .send({ termId, name: termId, timeZone: 'America/New_York', ...fields })
    .expect(201);
const patch = (path: string, body: object) => r.http.patch(path).send(body);
const register = (studentId: string, body: object) =>
  r.post(`/students/${studentId}/registrations`, body);
const history = async (path: string, type: string) =>
  (await r.get(`${path}/history?limit=1000`)).items.filter((entry: any) => entry.type === type);
const at = (start: string, end: string) => ({ meetings: [{ days: ['mon'], start, end }] });

async function signIn(role: string, studentId?: string) {
  const account = { username: role, password: 'a long password', roles: [role], studentId };
  const { accountId } = (await r.http.post('/accounts').send(account).expect(201)).body;
  const { token } = await r.app.get(Sessions).open(accountId);
  return { accountId, http: request.agent(r.url).auth(token, { type: 'bearer' }) };
}

/** A course of one seat, which ada holds, and for which bob and cy wait. */
async function lineUp(courseId: string, fields = {}) {
  await r.course(courseId, 1, { term: courseId, ...fields });
  const outcomes = [
    await r.subscribe('ada', courseId),
    await r.join('bob', courseId),
    await r.join('cy', courseId),
  ];
  expect(outcomes).toEqual(['201', '201', '201']);
}

describe('a term', () => {
  it('reads bare dates in its zone, on both sides of a change to summer time', async () => {
    await term('dates', {
      opensAt: '2030-03-10',
      addUntil: '2030-03-10',
      endsAt: '2030-06-01T12:00+02:00',
    });
    expect(await r.get('/terms/dates')).toMatchObject({
      opensAt: '2030-03-10T05:00:00.000Z',
      addUntil: '2030-03-11T04:00:00.000Z',
      dropUntil: null,
      endsAt: '2030-06-01T10:00:00.000Z',
    });
    expect(await r.post('/terms', { termId: 'dates', name: 'x', timeZone: 'UTC' })).toBe(
      '409 term_exists',
    );
    expect((await patch('/terms/none', { name: 'x' })).body.code).toBe('term_not_found');
  });

  it.each([
    ['/terms', { termId: 'x', timeZone: 'Mars/Olympus' }, 'timeZone'],
    ['/terms', { termId: 'x', timeZone: 'UTC', endsAt: '2030-02-30' }, 'endsAt'],
    [
      '/terms',
      { termId: 'x', timeZone: 'UTC', opensAt: '2030-02-02', addUntil: '2030-02-01' },
      'addUntil',
    ],
    ['/courses', { capacity: 1, credits: -1 }, 'credits'],
    ['/courses', { capacity: 1, ...at('10:00', '09:00') }, 'meetings'],
    ['/courses', { capacity: 1, meetings: [null] }, 'meetings'],
  ])('refuses at %s the body %j', async (path, body, field) => {
    const response = await r.http
      .post(path)
      .send({ name: 'x', ...body })
      .expect(400);
    expect(response.body.errors).toMatchObject([{ field }]);
  });

  it.each([
    ['before its closing is recorded', async () => {}],
    ['before its line is released', async () => void (await r.runCommands())],
    ['after both', () => r.settle()],
  ])('reopens a course with an empty line, %s', async (name, background) => {
    const path = (kind: string) => `/${kind}/${encodeURIComponent(`${kind} ${name}`)}`;
    for (const [kind, field] of [
      ['terms', 'addUntil'],
      ['courses', 'closesAt'],
    ] as const) {
      const id = `${kind} ${name}`;
      await term(id, { addUntil: r.timeIn(kind === 'terms' ? 10 : 5) });
      await lineUp(id, kind === 'courses' ? { closesAt: r.timeIn(10) } : {});
      await r.settle();
      r.pass(10);
      await background();
      expect(await r.join('dan', id)).toBe('409 enrolment_closed');
      await patch(path(kind), { [field]: r.timeIn(10) }).expect(200);
      expect((await r.get(`/courses/${id}`)).status).toBe('open');
      expect(await r.join('cy', id)).toBe('201');
      await r.settle();
      expect(await r.line(id)).toEqual(['cy waiting']);
      r.pass(10);
      await r.settle();
      expect(await r.line(id)).toEqual([]);
    }
  });

  it('closes a reopened course again when the old date is put back', async () => {
    await term('again');
    await lineUp('again');
    for (const addUntil of ['2020-01-01', null])
      await patch('/terms/again', { addUntil }).expect(200);
    expect(await r.join('dan', 'again')).toBe('201');
    await patch('/terms/again', { addUntil: '2020-01-01' }).expect(200);
    await r.settle();
    expect(await r.line('again')).toEqual([]);
  });

  it('makes offers as soon as anyone may register, also to a student on hold', async () => {
    await term('early');
    await lineUp('early');
    await patch('/terms/early', { opensAt: r.timeIn(1000) }).expect(200);
    await r.http.post('/students/bob/holds').send({ holdId: 'fees', reason: 'Unpaid' }).expect(201);
    await r.drop('ada', 'early');
    await r.settle();
    expect(await r.line('early')).toEqual(['bob waiting', 'cy waiting']);

    await r.http
      .put('/terms/early/students/bob')
      .send({ opensAt: r.timeIn(0) })
      .expect(200);
    await r.settle();
    expect(await r.line('early')).toEqual(['bob offered', 'cy waiting']);
    expect(await r.subscribe('dan', 'early')).toBe('409 enrolment_closed');
    expect(await r.subscribe('bob', 'early')).toBe('409 student_on_hold');
    expect((await r.get('/students/bob/holds')).items).toMatchObject([
      { holdId: 'fees', reason: 'Unpaid' },
    ]);
    await r.http.delete('/students/bob/holds/fees').expect(200);
    expect(await register('bob', { add: ['early'] })).toBe('200');
    expect(await r.line('early')).toEqual(['cy waiting']);
  });

  it('is frozen once it has ended, but not against a withdrawal that came before', async () => {
    await term('over', { dropUntil: r.timeIn(1), endsAt: r.timeIn(10) });
    await r.course('over', 5, { term: 'over' });
    for (const studentId of ['in time', 'too late']) {
      await r.student(studentId);
      await r.subscribe(studentId, 'over');
    }
    r.pass(5);
    await r.post('/students/in time/withdrawal');
    expect(await r.post('/students/in time/reinstatement')).toBe('200');
    r.pass(5);
    await r.post('/students/too late/erasure');
    expect(await r.post('/courses/over/cancellation')).toBe('409 term_ended');
    await r.settle();

    expect((await r.get('/courses/over/subscriptions')).items).toMatchObject([
      { studentId: 'too late' },
    ]);
    expect(await history('/courses/over', 'student.unsubscribed')).toMatchObject([
      { data: { studentId: 'in time', status: 'withdrawn' } },
    ]);
    expect(await r.post('/students/too late/reinstatement')).toBe('409 student_withdrawn');
    expect(await r.post('/students/in time/reinstatement')).toBe('409 student_not_withdrawn');
    const waiver = { waive: ['term_ended', 'drop_closed'], reason: 'A clerical error' };
    expect(await register('too late', { drop: ['over'], ...waiver })).toBe('200');
  });

  it('judges what is imported at the time when it happened', async () => {
    await term('past', {
      opensAt: '2020-01-01',
      addUntil: '2020-01-31',
      dropUntil: '2020-02-15',
      withdrawUntil: '2020-04-01',
      endsAt: '2020-06-01',
    });
    await r.course('past', 5, { term: 'past' });
    await r.settle();
    const on = (day: string, command: any) =>
      runInContext({ principal: SYSTEM, occurredAt: new Date(day) }, () =>
        r.app.get(CommandBus).execute(command),
      );
    const subscribe = new SubscribeStudent('ada', 'past');
    await expect(on('2020-02-02', subscribe)).rejects.toMatchObject({ code: 'enrolment_closed' });
    await on('2020-01-10', subscribe);
    await on('2020-03-01', new UnsubscribeStudent('ada', 'past'));
    expect(await history('/courses/past', 'student.unsubscribed')).toMatchObject([
      { data: { status: 'withdrawn' } },
    ]);
  });
});

describe('a course', () => {
  it('evicts nobody when its times change, and lists who has a clash', async () => {
    await r.course('nine', 5, { term: 'times', ...at('09:00', '10:00') });
    await r.course('ten', 5, { term: 'times', ...at('10:00', '11:00') });
    expect(await register('ada', { add: ['nine', 'ten'] })).toBe('200');
    await r.subscribe('bob', 'ten');
    const { body } = await patch('/courses/ten', at('09:30', '11:00')).expect(200);
    expect(body.clashes).toEqual([{ studentId: 'ada', courseId: 'nine' }]);
    const refused = await r.http.post('/courses/nine/subscriptions').send({ studentId: 'bob' });
    expect(refused.body).toMatchObject({
      code: 'time_clash',
      details: { courseId: 'nine', otherCourseId: 'ten' },
    });
  });

  it('limits its line', async () => {
    await lineUp('short', { waitlistLimit: 2 });
    expect(await r.join('dan', 'short')).toBe('409 waitlist_full');
  });

  it("has offers that are the system's, and that each expire because of themselves", async () => {
    await lineUp('offers');
    await r.resize('offers', 3);
    await r.settle();
    const [deadline] = (await r.get('/admin/scheduled?name=expire-offer')).items;
    await r.http.delete(`/admin/scheduled/${deadline.id}`).expect(409);
    r.pass(60);
    await r.settle();
    const offers = new Map();
    const causes = new Map();
    for await (const { type, id, event, metadata } of r.app
      .get(EventReader)
      .read([{ tags: ['course:offers'] }])) {
      if (type === 'waitlist.seat-offered') offers.set(event.studentId, [id, metadata.actor]);
      if (type === 'waitlist.left') causes.set(event.studentId, [metadata.causationId, 'system']);
    }
    expect(causes.size).toBe(2);
    expect(causes).toEqual(offers);
  });

  it("is usable as Swagger's example defines it", async () => {
    const { paths } = await r.get('/openapi.json');
    const { value } =
      paths['/courses'].post.requestBody.content['application/json'].examples.course;
    expect(await r.post('/courses', value)).toBe('201');
    expect(await r.subscribe('dan', value.courseId)).toBe('201');
  });
});

it.each(['/terms/dates', '/courses/ten', '/students/dan'])(
  'guards %s by its ETag',
  async (path) => {
    const { etag } = (await r.http.get(path)).headers;
    await patch(path, { name: 'First' }).set('If-Match', etag!).expect(200);
    const second = await patch(path, { name: 'Second' }).set('If-Match', etag!).expect(412);
    expect(second.body.code).toBe('precondition_failed');
    const { body, headers } = await r.http.get(path);
    expect(body.name).toBe('First');
    await patch(path, { name: 'Second' }).set('If-Match', `"other", ${headers.etag}`).expect(200);
  },
);

it('guards a capacity and a student’s own limits by their ETags', async () => {
  await r.student('gil');
  await r.post('/courses', { courseId: 'guarded', name: 'Guarded', capacity: 5 });
  const tagOf = async (path) => (await r.http.get(path)).headers.etag;

  const course = await tagOf('/courses/guarded');
  const resize = (capacity) =>
    r.http.post('/courses/guarded/capacity').set('If-Match', course).send({ capacity });
  await resize(6).expect(200);
  await resize(7).expect(412);
  expect(await r.get('/courses/guarded')).toMatchObject({ capacity: 6 });

  const path = '/terms/dates/students/gil';
  const read = await tagOf(path);
  const opensAt = '2100-01-04T13:00:00.000Z';
  await patch(path, { opensAt }).set('If-Match', read).expect(200);
  await patch(path, { maxCredits: 9 }).set('If-Match', read).expect(412);
  await r.http.put(path).set('If-Match', read).send({}).expect(412);
  await patch(path, { maxCredits: 9 })
    .set('If-Match', await tagOf(path))
    .expect(200);
  expect(await r.get(path)).toMatchObject({ opensAt, maxCredits: 9 });
});

it('lets only a registrar waive a rule, records which, why and who, and erases why', async () => {
  await r.student('eve');
  await lineUp('waived');
  const [registrar, student] = [await signIn('registrar'), await signIn('student', 'eve')];
  const body = { studentId: 'eve', waive: ['course_full', 'time_clash'], reason: 'A secret' };
  const path = '/courses/waived/subscriptions';
  await student.http.post(path).send(body).expect(403);
  await student.http.patch('/students/eve').send({ name: 'Mine' }).expect(403);
  await registrar.http.patch('/students/eve').send({ name: 'Eve' }).expect(200);
  await registrar.http
    .post(path)
    .send({ ...body, reason: undefined })
    .expect(400);
  await registrar.http
    .post(path)
    .send({ ...body, waive: ['already_subscribed'] })
    .expect(400);
  await registrar.http.post(path).send(body).expect(201);
  await registrar.http.post('/students/eve/holds').send({ reason: 'A secret' }).expect(201);

  const { actor } = (await registrar.http.get('/auth/me')).body;
  const waiver = { actor, data: { rules: ['course_full'], reason: 'A secret', waivedBy: actor } };
  expect(await history('/courses/waived', 'student.rules-waived')).toMatchObject([waiver]);
  expect(await history('/students/eve', 'student.rules-waived')).toMatchObject([waiver]);
  await r.post('/students/eve/erasure');
  expect(
    JSON.stringify([await r.get('/students/eve/history'), await r.get('/students/eve/holds')]),
  ).not.toContain('secret');
});

it('shows an instructor the rosters and lines of their own courses alone', async () => {
  const { accountId, http } = await signIn('instructor');
  await lineUp('taught', { instructors: [accountId] });
  for (const list of ['roster', 'roster.csv', 'roster/waitlist', 'subscriptions', 'waitlist']) {
    await http.get(`/courses/taught/${list}`).expect(200);
    await http.get(`/courses/short/${list}`).expect(403);
  }
  for (const path of [
    '/students',
    '/students/ada',
    '/students/ada/holds',
    '/courses/taught/history',
  ]) {
    await http.get(path).expect(403);
  }
  await http.delete('/courses/taught/subscriptions/ada').expect(403);
  const { body } = await http.get(`/instructors/${accountId}/courses`).expect(200);
  expect(body.items).toMatchObject([{ courseId: 'taught' }]);
  await patch('/courses/taught', { instructors: null }).expect(200);
  await http.get('/courses/taught/roster').expect(403);
});

it("shows a registrar the opening day's figures, and a student their own", async () => {
  r.pass(61);
  await term('day', { maxCredits: 9 });
  await lineUp('day', { credits: 0.1 });
  await r.course('night', 4, { term: 'day', credits: 0.2 });
  await r.subscribe('ada', 'night');
  await r.subscribe('dan', 'day');
  expect(await r.get('/opening-day?term=day')).toMatchObject({
    registrationsPerMinute: 2,
    refusals: expect.arrayContaining([{ rule: 'course_full', count: 1 }]),
    fullestCourses: [{ courseId: 'day' }, { courseId: 'night' }],
    longestLines: [{ courseId: 'day', waiting: 2 }],
  });
  const { text } = await r.http.get('/metrics');
  expect(text).toContain('rollbook_waivers_total{rule="course_full"} 1');
  expect(text).toContain('rollbook_student_changes_total{type="student.hold-placed"} 2');
  expect(text).toContain('rollbook_course_changes_total{type="course.capacity-changed"} 2');
  const own = { opensAt: null, maxCredits: null, credits: 0.3, term: { maxCredits: 9 } };
  expect(await r.get('/terms/day/students/ada')).toMatchObject(own);
});

it('breaks no rule in a random term, except by a recorded waiver', async () => {
  const seen = new Set<string>();
  let year = 2030;
  await fc.assert(
    fc.asyncProperty(story, (one) => play(r, ++year, one, seen)),
    {
      seed: Number(process.env.TERM_SEED ?? 16),
      numRuns: Number(process.env.TERM_RUNS ?? 6),
      endOnFailure: true,
    },
  );
  expect([...seen].sort()).toEqual(ALL_OUTCOMES.toSorted());
}, 600_000);
