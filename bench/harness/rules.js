import assert from 'node:assert/strict';
import { COURSE_LIMIT, courseId } from './workload.js';

/** Proves that a contender keeps all five rules, the last three in a race. Its ids start with `prefix`. */
export async function checkRules(contender, prefix = 'rules') {
  const twoSeats = `${prefix}-two-seats`;
  const students = Array.from({ length: 6 }, (_, n) => `${prefix}-${n}`);
  for (const id of students) await contender.registerStudent(id);
  await contender.defineCourse(twoSeats, 2);

  const expectRace = async (pairs, winners, code) => {
    const outcomes = await Promise.allSettled(
      pairs.map(([student, course]) => contender.subscribe(student, course, Infinity)),
    );
    const refusals = outcomes.flatMap(({ reason }) => (reason ? [reason.code ?? reason] : []));
    assert.deepEqual(refusals, Array(pairs.length - winners).fill(code));
  };
  const [keen, twice, ...rivals] = students;
  const tooMany = Array.from({ length: COURSE_LIMIT + 2 }, (_, n) => [keen, courseId(100 + n)]);
  const tooFull = rivals.map((id) => [id, twoSeats]);

  await expectRace([['nobody', courseId(99)]], 0, 'student_not_found');
  await expectRace([[keen, 'nothing']], 0, 'course_not_found');
  await expectRace(Array(3).fill([twice, courseId(99)]), 1, 'already_subscribed');
  await expectRace(tooMany, COURSE_LIMIT, 'student_course_limit');
  await expectRace(tooFull, 2, 'course_full');
}
