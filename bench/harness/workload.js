export const COURSES = 2000;
export const COURSE_LIMIT = 10;
export const CAPACITY = 1_000_000;
/** In the large store, a tenth of all events are subscriptions to this course. */
export const LARGE_COURSE = 'open-to-all';
const MOST_COMMANDS_PER_SECOND = 25_000;
const MOST_REQUESTS_PER_SECOND = 10_000;

// Ids are scattered, as generated ones are, so that no index is only ever written at its end.
const scatter = (n) => Math.imul(n + 1, 0x9e3779b1) >>> 0;
export const studentId = (n) => `s${scatter(n).toString(16)}`;
export const courseId = (n) => `c${scatter(n).toString(16)}`;

/** Enough that nobody reaches the course limit; odd, so that no student sticks to one process. */
export const studentsFor = (seconds, httpSeconds) =>
  Math.ceil(
    Math.max(seconds * MOST_COMMANDS_PER_SECOND, httpSeconds * MOST_REQUESTS_PER_SECOND) /
      COURSE_LIMIT,
  ) | 1;

/**
 * The nth subscription of a run. Students take turns, and each command should succeed.
 * subscribe.lua makes the same ones for wrk.
 */
export function nthSubscription(n, { students, rush }) {
  const student = n % students;
  const lap = Math.floor(n / students);
  if (lap >= COURSE_LIMIT) throw new Error('Out of students: raise MOST_COMMANDS_PER_SECOND.');
  // A rush moves on to another course only once every student has joined this one.
  const course = rush ? lap : ((scatter(student) >>> 8) + lap * 199) % COURSES;
  return [studentId(student), courseId(course)];
}

/** Calls `work(0)` to `work(count - 1)`, a slice at a time. */
export async function inSlices(count, size, work) {
  for (let from = 0; from < count; from += size) {
    const length = Math.min(size, count - from);
    await Promise.all(Array.from({ length }, (_, offset) => work(from + offset)));
  }
}
