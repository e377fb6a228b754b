import fc from 'fast-check';

const STUDENTS = 60;
const COURSES = 8;
const CAPACITY = 9;
export const LIMIT = 2;

/** Three files in which nearly every outcome depends on the rows before it. */
export function registrations(count: number) {
  const row = fc.tuple(
    fc.nat(STUDENTS - 1),
    fc.nat(COURSES - 1),
    fc.constantFrom('active', 'dropped'),
  );
  const rows = fc
    .sample(row, { seed: 7, numRuns: count, unbiased: true })
    .map(([student, course, status]) => [`s${student}`, `c${course}`, status] as const);
  const lines = (length: number, line: (n: number) => string) =>
    Array.from({ length }, (_, n) => `${line(n)}\n`).join('');
  return {
    students: `student_id,name\n${lines(STUDENTS, (n) => `s${n},Student ${n}`)}`,
    courses: `course_id,name,capacity\n${lines(COURSES, (n) => `c${n},Course ${n},${CAPACITY}`)}`,
    subscriptions: `student_id,course_id,status\n${lines(count, (n) => rows[n]!.join())}`,
    ...oneByOne(rows),
  };
}

function oneByOne(rows: (readonly [string, string, string])[]) {
  const seats = new Map<string, { student: string; course: string }>();
  const events: string[] = [];
  const refusals: string[] = [];
  for (const [index, [student, course, status]] of rows.entries()) {
    const key = `${student} ${course}`;
    const all = [...seats.values()];
    const refuse = (code: string) => refusals.push(`${index + 2},${code}`);
    if (status === 'dropped') {
      if (seats.delete(key)) events.push(`student.unsubscribed ${key}`);
      else refuse('not_subscribed');
    } else if (seats.has(key)) refuse('already_subscribed');
    else if (all.filter((s) => s.student === student).length >= LIMIT)
      refuse('student_course_limit');
    else if (all.filter((s) => s.course === course).length >= CAPACITY) refuse('course_full');
    else {
      seats.set(key, { student, course });
      events.push(`student.subscribed ${key}`);
    }
  }
  return { events, refusals };
}
