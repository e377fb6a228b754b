import { ScheduledCommands } from '../../src/event-sourcing/index.js';
import { type Registrar, startRegistrar } from './registrar.js';

let r: Registrar;
beforeAll(async () => {
  r = await startRegistrar({ SEAT_OFFER_SECONDS: '60', MAX_COURSES_PER_STUDENT: '1' });
  for (const id of ['ada', 'bob', 'cy', 'dee', 'eve']) await r.student(id);
});
afterAll(() => r.stop());

/** A course in a term of its own, whose one seat Ada has, with Bob, Cy and Dee in line. */
async function fullCourse(id: string, fields = {}) {
  await r.course(id, 1, { term: id, ...fields });
  expect(await r.subscribe('ada', id)).toBe('201');
  for (const student of ['bob', 'cy', 'dee']) expect(await r.join(student, id)).toBe('201');
}
const seats = (id: string) => r.get(`/courses/${id}/seats`);
const events = async (query: string) => (await r.get(`/admin/events?${query}&limit=1000`)).items;
const deadlinesOf = async (courseId: string) =>
  JSON.stringify(await r.app.get(ScheduledCommands).list({ limit: 1000 })).split(
    `"courseId":"${courseId}"`,
  ).length - 1;

describe('a waitlist', () => {
  it('takes only those who cannot have a seat, once each', async () => {
    await r.course('empty', 1);
    await fullCourse('join');
    expect(await r.join('ada', 'empty')).toBe('409 seats_available');
    expect(await r.join('ada', 'join')).toBe('409 already_subscribed');
    expect(await r.join('bob', 'join')).toBe('409 already_waiting');
    expect(await r.join('nobody', 'join')).toBe('404 student_not_found');
    expect(await r.join('bob', 'nothing')).toBe('404 course_not_found');
    expect(await r.leave('eve', 'join')).toBe('409 not_waiting');
    await r.http.get('/courses/nothing/waitlist').expect(404);
    await r.http.get('/students/nobody/waitlist').expect(404);
  });

  it('is listed in order, page by page, and closes up when one leaves', async () => {
    await fullCourse('list');
    await r.leave('bob', 'list');
    await r.join('bob', 'list');
    const first = await r.get('/courses/list/waitlist?limit=2');
    const second = await r.get(`/courses/list/waitlist?limit=2&after=${first.next}`);
    expect([...first.items, ...second.items].map((p) => p.place + p.studentId)).toEqual([
      '1cy',
      '2dee',
      '3bob',
    ]);
    expect(second.next).toBeNull();
    const own = await r.get('/students/bob/waitlist');
    expect(own.items.map((p: any) => p.place + p.courseId)).toEqual(['1join', '3list']);
    const foreign = (await r.get('/students?limit=1')).next;
    await r.http.get(`/courses/list/waitlist?after=${foreign}`).expect(400);
  });

  it('keeps a freed seat for the first in line, from the drop to the acceptance', async () => {
    await fullCourse('offer');
    await r.drop('ada', 'offer');
    for (const id of ['eve', 'cy']) expect(await r.subscribe(id, 'offer')).toBe('409 course_full');
    await r.settle();
    for (const id of ['eve', 'cy']) expect(await r.subscribe(id, 'offer')).toBe('409 course_full');
    expect(await seats('offer')).toMatchObject({ taken: 0, offered: 1, waiting: 2 });
    expect((await r.get('/students/bob/waitlist')).items).toContainEqual({
      studentId: 'bob',
      courseId: 'offer',
      place: 1,
      status: 'offered',
      expiresAt: r.timeIn(60),
    });
    expect(await deadlinesOf('offer')).toBe(1);
    expect(await r.subscribe('bob', 'offer')).toBe('201');
    expect(await seats('offer')).toMatchObject({ taken: 1, offered: 0, waiting: 2 });
    expect(await deadlinesOf('offer')).toBe(0);
  });

  it('passes on an offer that is declined or runs out', async () => {
    await fullCourse('pass');
    await r.drop('ada', 'pass');
    await r.settle();
    expect(await r.leave('bob', 'pass')).toBe('200');
    await r.settle();
    r.pass(59);
    await r.settle();
    expect(await r.line('pass')).toEqual(['cy offered', 'dee waiting']);
    r.pass(1);
    expect(await r.subscribe('cy', 'pass')).toBe('409 course_full');
    await r.settle();
    expect(await r.line('pass')).toEqual(['dee offered']);
  });

  it('serves the next when the candidate leaves before the offer is made', async () => {
    await fullCourse('stale');
    await r.drop('ada', 'stale');
    await r.runSagas();
    await r.leave('bob', 'stale');
    await r.settle();
    expect(await r.line('stale')).toEqual(['cy offered', 'dee waiting']);
  });

  it('offers added seats, and stands by the offers when they are taken away again', async () => {
    await fullCourse('resize');
    await r.resize('resize', 3);
    await r.settle();
    await r.resize('resize', 1);
    expect(await r.subscribe('cy', 'resize')).toBe('201');
    await r.leave('bob', 'resize');
    await r.settle();
    expect(await r.line('resize')).toEqual(['dee waiting']);
  });

  it('offers more seats than one command names, in order', async () => {
    await r.course('big', 1, { term: 'big' });
    await r.subscribe('ada', 'big');
    const ids = Array.from({ length: 106 }, (_, n) => `big${n}`);
    await Promise.all(ids.map((id) => r.student(id)));
    await Promise.all(ids.map((id) => r.join(id, 'big')));
    await r.resize('big', 106);
    await r.settle();
    const students = async (type: string) =>
      (await events(`tag=course:big&type=${type}`)).map((event: any) => event.data.studentId);
    expect(await students('waitlist.seat-offered')).toEqual(
      (await students('waitlist.joined')).slice(0, 105),
    );
  });

  it('offers a seat to a student at their limit, who may swap to accept it', async () => {
    await fullCourse('limit');
    await r.course('other', 1, { term: 'limit' });
    await r.subscribe('bob', 'other');
    await r.drop('ada', 'limit');
    await r.settle();
    expect(await r.subscribe('bob', 'limit')).toBe('409 student_course_limit');
    const swap = { fromCourseId: 'other', toCourseId: 'limit' };
    expect(await r.post('/students/bob/swaps', swap)).toBe('200');
    expect(await r.line('limit')).toEqual(['cy waiting', 'dee waiting']);
  });
});

describe('an enrolment window', () => {
  it.each([
    ['opensAt', { opensAt: '2030-01-01T09:00' }],
    ['opensAt', { opensAt: '2030-02-30T09:00:00Z' }],
    ['closesAt', { closesAt: 5 }],
    ['closesAt', { opensAt: '2030-01-01T09:00:00Z', closesAt: '2030-01-01T10:00:00+01:00' }],
  ])('refuses a bad %s in %j', async (field, window) => {
    const { body } = await r.http
      .post('/courses')
      .send({ name: 'C', capacity: 1, ...window })
      .expect(400);
    expect(body.errors).toMatchObject([{ field }]);
  });

  it('opens and closes by the clock, and its closing ends the waitlist', async () => {
    const status = async () => (await r.get('/courses/window')).status;
    await r.course('window', 1, { term: 'window', opensAt: r.timeIn(10), closesAt: r.timeIn(20) });
    await r.settle();
    expect([await status(), await r.subscribe('ada', 'window')]).toEqual([
      'scheduled',
      '409 enrolment_closed',
    ]);
    r.pass(10);
    expect([await status(), await r.subscribe('ada', 'window')]).toEqual(['open', '201']);
    await r.join('bob', 'window');
    await r.join('cy', 'window');
    await r.resize('window', 2);
    await r.settle();
    expect(await r.line('window')).toEqual(['bob offered', 'cy waiting']);
    r.pass(10);
    expect([
      await status(),
      await r.subscribe('bob', 'window'),
      await r.join('dee', 'window'),
    ]).toEqual(['closed', '409 enrolment_closed', '409 enrolment_closed']);
    await r.settle();
    expect(await seats('window')).toMatchObject({ taken: 1, offered: 0, waiting: 0 });
    expect(
      await events('tag=course:window&type=course.enrolment-opened&type=course.enrolment-closed'),
    ).toHaveLength(2);
    expect(await r.drop('ada', 'window')).toBe('200');
  });
});

it('releases every seat, place and deadline of a cancelled course', async () => {
  await fullCourse('cancel', { closesAt: r.timeIn(1000) });
  await r.resize('cancel', 2);
  await r.settle();
  expect(await deadlinesOf('cancel')).toBe(2);
  expect(await r.post('/courses/cancel/cancellation')).toBe('200');
  expect([
    await r.subscribe('bob', 'cancel'),
    await r.join('eve', 'cancel'),
    await r.resize('cancel', 9),
    await r.post('/courses/cancel/cancellation'),
  ]).toEqual(Array(4).fill('409 course_cancelled'));
  await r.settle();
  expect((await r.get('/courses/cancel')).status).toBe('cancelled');
  expect(await seats('cancel')).toMatchObject({ taken: 0, offered: 0, waiting: 0 });
  expect(await deadlinesOf('cancel')).toBe(0);
  expect(await r.post('/courses/nothing/cancellation')).toBe('404 course_not_found');
});

it("passes a withdrawn student's seats and offers on, and gives up their places", async () => {
  await r.student('gone');
  for (const id of ['seated', 'offered']) await r.course(id, 1, { term: id });
  await r.subscribe('gone', 'seated');
  await r.subscribe('ada', 'offered');
  for (const id of ['offered', 'join']) await r.join('gone', id);
  for (const id of ['seated', 'offered']) await r.join('eve', id);
  await r.drop('ada', 'offered');
  await r.settle();
  expect(await r.post('/students/gone/withdrawal')).toBe('200');
  expect([
    await r.subscribe('gone', 'offered'),
    await r.join('gone', 'list'),
    await r.post('/students/gone/withdrawal'),
  ]).toEqual(Array(3).fill('409 student_withdrawn'));
  await r.settle();
  expect((await r.get('/students/gone')).status).toBe('withdrawn');
  for (const list of ['subscriptions', 'waitlist'])
    expect((await r.get(`/students/gone/${list}`)).items).toEqual([]);
  for (const id of ['seated', 'offered']) expect(await r.line(id)).toEqual(['eve offered']);
  expect(await r.post('/students/nobody/withdrawal')).toBe('404 student_not_found');
});
