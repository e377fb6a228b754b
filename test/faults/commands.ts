import { Dice } from './dice.js';

export interface Command {
  method: string;
  path: string;
  body?: object;
  /** The event that it must record, once. */
  type: string;
  /** Told of an acknowledgement, so that later commands build on it. */
  done?(): unknown;
}

type Pair = { studentId: string; courseId: string };

const MIX = {
  register: 10,
  define: 4,
  subscribe: 28,
  join: 20,
  accept: 10,
  drop: 12,
  swap: 5,
  leave: 3,
  resize: 5,
  withdraw: 2,
  cancel: 1,
  erase: 1,
};

/** Random commands on the newest few students and courses, so that they keep colliding. */
export function* randomCommands(seed: string, most: number): Generator<Command> {
  const dice = new Dice(`${seed}/commands`);
  const students: string[] = [];
  const courses: string[] = [];
  const erased = new Set<string>();
  const seats: Pair[] = [];
  const places: Pair[] = [];
  const recent = <T>(list: T[], count: number) => dice.pick(list.slice(-count));
  const inSeconds = (least: number, most: number) =>
    new Date(Date.now() + dice.between(least * 1000, most * 1000)).toISOString();
  const post = (path: string, type: string, body?: object, done?: () => unknown): Command => ({
    method: 'POST',
    path,
    type,
    body,
    done,
  });
  const subscribe = ({ studentId, courseId }: Pair) =>
    post(`/courses/${courseId}/subscriptions`, 'student.subscribed', { studentId }, () =>
      seats.push({ studentId, courseId }),
    );
  const remove = (list: string, type: string, { studentId, courseId }: Pair): Command => ({
    method: 'DELETE',
    path: `/courses/${courseId}/${list}/${studentId}`,
    type,
  });

  const make: Record<keyof typeof MIX, (pair: Pair, n: number) => Command> = {
    register(_, n) {
      // Neighbours ask for the same address now and then.
      const email = dice.oneIn(3) ? undefined : `box${n >> 2}@example.org`;
      const body = { studentId: `s${n}`, name: `Student ${n}`, email };
      return post('/students', 'student.registered', body, () => students.push(body.studentId));
    },
    define(_, n) {
      const window = dice.oneIn(4) && { opensAt: inSeconds(0, 1), closesAt: inSeconds(2, 5) };
      const body = { courseId: `c${n}`, name: `Course ${n}`, capacity: dice.between(1, 3) };
      return post('/courses', 'course.defined', { ...body, ...window }, () =>
        courses.push(body.courseId),
      );
    },
    subscribe,
    join: (pair) =>
      post(
        `/courses/${pair.courseId}/waitlist`,
        'waitlist.joined',
        { studentId: pair.studentId },
        () => places.push(pair),
      ),
    accept: (pair) => subscribe(recent(places, 12) ?? pair),
    drop: (pair) => remove('subscriptions', 'student.unsubscribed', recent(seats, 12) ?? pair),
    swap(pair) {
      const from = recent(seats, 12) ?? pair;
      const body = { fromCourseId: from.courseId, toCourseId: pair.courseId };
      return post(`/students/${from.studentId}/swaps`, 'student.subscribed', body);
    },
    leave: (pair) => remove('waitlist', 'waitlist.left', recent(places, 12) ?? pair),
    resize: ({ courseId }) =>
      post(`/courses/${courseId}/capacity`, 'course.capacity-changed', {
        capacity: dice.between(1, 4),
      }),
    withdraw: ({ studentId }) => post(`/students/${studentId}/withdrawal`, 'student.withdrawn'),
    cancel: ({ courseId }) => post(`/courses/${courseId}/cancellation`, 'course.cancelled'),
    erase(pair, n) {
      // A second erasure succeeds with no event.
      if (erased.has(pair.studentId)) return make.withdraw(pair, n);
      erased.add(pair.studentId);
      return post(`/students/${pair.studentId}/erasure`, 'student.erased');
    },
  };

  let deck = dice.deck<keyof typeof MIX>({ register: 12, define: 4 } as typeof MIX);
  for (let n = 0; n < most; n++) {
    if (deck.length === 0) deck = dice.deck(MIX);
    const pair = { studentId: recent(students, 16) ?? 's', courseId: recent(courses, 6) ?? 'c' };
    yield make[deck.pop()!](pair, n);
  }
}
