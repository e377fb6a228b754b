import fc from 'fast-check';
import { EventReader } from '../../src/event-sourcing/index.js';
import { type Registrar, startRegistrar } from './registrar.js';

const LIMIT = 2;
const STUDENTS = [0, 1, 2, 3, 4, 5];
const COURSES = [0, 1, 2];

let r: Registrar;
beforeAll(async () => {
  r = await startRegistrar({ SEAT_OFFER_SECONDS: '60', MAX_COURSES_PER_STUDENT: String(LIMIT) });
});
afterAll(() => r.stop());

const weights = {
  subscribe: 7,
  join: 8,
  drop: 3,
  accept: 2,
  leave: 1,
  swap: 1,
  resize: 2,
  jump: 2,
  sagas: 3,
  commands: 3,
};
const step = fc.record({
  kind: fc.constantFrom(...Object.entries(weights).flatMap(([kind, n]) => Array(n).fill(kind))),
  student: fc.constantFrom(...STUDENTS),
  course: fc.constantFrom(...COURSES),
  amount: fc.constantFrom(1, 2, 3),
});

interface Books {
  capacity: number;
  seated: Set<string>;
  waiting: string[];
  offers: Map<string, Date>;
}

/** Keeps its own books from the log, and checks each event against them. */
async function audit(after: number, seen: Set<string>) {
  const courses = new Map<string, Books>();
  for await (const { type, event, recordedAt } of r.app.get(EventReader).read([], { after })) {
    const { courseId, studentId, capacity, expiresAt, reason, status } = event as any;
    if (type === 'course.defined')
      courses.set(courseId, { capacity, seated: new Set(), waiting: [], offers: new Map() });
    const books = courses.get(courseId);
    if (!books) continue;
    const { seated, waiting, offers } = books;
    const spare = books.capacity - seated.size - offers.size;
    seen.add([type, status, reason].filter(Boolean).join(' '));
    if (type === 'course.capacity-changed') books.capacity = capacity;
    if (type === 'student.unsubscribed') expect(seated.delete(studentId)).toBe(true);
    if (type === 'waitlist.joined') {
      expect(spare).toBeLessThanOrEqual(waiting.length);
      expect([...seated, ...waiting, ...offers.keys()]).not.toContain(studentId);
      waiting.push(studentId);
    }
    if (type === 'waitlist.seat-offered') {
      expect(spare).toBeGreaterThan(0);
      expect(waiting.shift()).toBe(studentId);
      offers.set(studentId, new Date(expiresAt));
    }
    if (type === 'waitlist.left' && reason !== 'subscribed') {
      if (reason === 'expired') expect(+recordedAt).toBeGreaterThanOrEqual(+offers.get(studentId)!);
      offers.delete(studentId);
      books.waiting = waiting.filter((id) => id !== studentId);
    }
    if (type === 'student.subscribed') {
      if (offers.has(studentId)) expect(+recordedAt).toBeLessThan(+offers.get(studentId)!);
      else expect(spare).toBeGreaterThan(waiting.length);
      expect(seated).not.toContain(studentId);
      offers.delete(studentId);
      books.waiting = waiting.filter((id) => id !== studentId);
      seated.add(studentId);
      const held = [...courses.values()].filter((course) => course.seated.has(studentId));
      expect(held.length).toBeLessThanOrEqual(LIMIT);
    }
  }
  return courses;
}

it('never breaks a capacity, a limit or the order of a line, and leaves no seat unoffered', async () => {
  const seen = new Set<string>();
  let runs = 0;
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 80, maxLength: 80 }),
    async (steps) => {
      const run = ++runs;
      const after = await r.app.get(EventReader).head();
      await Promise.all([
        ...STUDENTS.map((n) => r.student(`s${run}-${n}`)),
        ...COURSES.map((n) => r.course(`c${run}-${n}`, 1)),
      ]);
      for (const { kind, student, course, amount } of steps) {
        const [s, c] = [`s${run}-${student}`, `c${run}-${course}`];
        const first = async (list: string) =>
          (await r.get(`/courses/${c}/${list}`)).items[0]?.studentId ?? s;
        const actions: Record<string, () => unknown> = {
          subscribe: () => r.subscribe(s, c),
          join: () => r.join(s, c),
          drop: async () => r.drop(await first('subscriptions'), c),
          accept: async () => r.subscribe(await first('waitlist'), c),
          leave: async () => r.leave(await first('waitlist'), c),
          swap: () =>
            r.post(`/students/${s}/swaps`, {
              fromCourseId: `c${run}-${amount - 1}`,
              toCourseId: c,
            }),
          resize: () => r.resize(c, amount),
          jump: () => r.pass(amount * 30),
          // Apart, so that commands meet a line that has changed since the saga saw it.
          sagas: r.runSagas,
          commands: r.runCommands,
        };
        expect(String(await actions[kind]!())).not.toMatch(/^(5|40[0-8])/);
      }
      await r.settle();

      for (const [id, { capacity, seated, waiting, offers }] of await audit(after, seen)) {
        expect(Math.min(capacity - seated.size - offers.size, waiting.length)).toBeLessThanOrEqual(
          0,
        );
        for (const expiry of offers.values())
          expect(+expiry).toBeGreaterThan(Date.parse(r.timeIn(0)));
        expect(await r.get(`/courses/${id}/seats`)).toMatchObject({
          capacity,
          taken: seated.size,
          offered: offers.size,
          waiting: waiting.length,
        });
        expect(await r.line(id)).toEqual([
          ...[...offers.keys()].map((s) => `${s} offered`),
          ...waiting.map((s) => `${s} waiting`),
        ]);
      }
    },
  );
  await fc.assert(property, { seed: 20300101, numRuns: 10, endOnFailure: true });
  const endings = ['expired', 'subscribed', 'left'].map((how) => `waitlist.left offered ${how}`);
  expect([...seen]).toEqual(expect.arrayContaining(endings));
}, 120_000);
