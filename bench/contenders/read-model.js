// What every peer keeps up to date: who is in which course, and the seats taken in each.
export const TABLES = `
  CREATE TABLE students (id text PRIMARY KEY, name text NOT NULL, courses int NOT NULL DEFAULT 0);
  CREATE TABLE courses (
    id text PRIMARY KEY, name text NOT NULL, capacity int NOT NULL, taken int NOT NULL DEFAULT 0
  );
  CREATE TABLE subscriptions (
    course_id text, student_id text, subscribed_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (course_id, student_id)
  );
  CREATE INDEX ON subscriptions (student_id, course_id);`;

/** Makes a function that runs a prepared statement on a pool or client. */
export const prepared =
  (name, text) =>
  (database, ...values) =>
    database.query({ name, text, values });

export const insertStudent = prepared('student', 'INSERT INTO students VALUES ($1, $1)');
export const insertCourse = prepared('course', 'INSERT INTO courses VALUES ($1, $1, $2)');

/** `events` is the SQL that counts a peer's subscription events, if it has any. */
export async function countSubscriptions(pool, events) {
  const { rows } = await pool.query(`
    SELECT (SELECT count(*) FROM subscriptions)::int AS subscriptions,
           (SELECT sum(taken) FROM courses)::int AS seats
           ${events ? `, (${events})::int AS events` : ''}`);
  return rows[0];
}
