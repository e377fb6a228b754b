import assert from 'node:assert/strict';
import { CAPACITY, COURSES, courseId, inSlices, LARGE_COURSE, studentId } from './workload.js';

const APPEND_SIZE = 5000;

/**
 * Grows a seeded store to `events` with former students and courses, through the real writer and
 * projectors. A tenth of it is registrations, and a tenth subscriptions to the large course.
 */
export async function addHistory(rollbook, events, currentStudents) {
  const students = Math.floor(events / 10);
  const formerStudent = (n) => studentId(currentStudents + (n % students));
  const formerCourse = (n) => courseId(COURSES + (n % COURSES));

  await rollbook.defineCourse(LARGE_COURSE, CAPACITY);
  await inSlices(COURSES, 1000, (n) => rollbook.defineCourse(formerCourse(n), CAPACITY));
  await inSlices(students, 1000, (n) => rollbook.registerStudent(formerStudent(n)));

  const subscription = (n) => {
    const lap = Math.floor(n / students);
    return [formerStudent(n), lap === 0 ? LARGE_COURSE : formerCourse((n % students) + lap)];
  };
  const missing = events - (await rollbook.head());
  for (let from = 0; from < missing; from += APPEND_SIZE) {
    const length = Math.min(APPEND_SIZE, missing - from);
    await rollbook.recordSubscriptions(Array.from({ length }, (_, n) => subscription(from + n)));
  }
  assert.equal(await rollbook.head(), events);
}
