// The same locks as sql.js, with the rules moved into the database: one round trip a command.
import { COURSE_LIMIT } from '../harness/workload.js';
import { refusal } from './outcomes.js';
import { prepared, TABLES } from './read-model.js';
import { open as openSql } from './sql.js';

const RAISE_EXCEPTION = 'P0001';
const FUNCTION = `
  CREATE FUNCTION subscribe(student text, course text) RETURNS void LANGUAGE plpgsql AS $$
  DECLARE held int; overbooked boolean;
  BEGIN
    UPDATE students SET courses = courses + 1 WHERE id = student RETURNING courses INTO held;
    IF NOT FOUND THEN RAISE 'student_not_found'; END IF;
    INSERT INTO subscriptions (student_id, course_id) VALUES (student, course)
      ON CONFLICT DO NOTHING;
    IF NOT FOUND THEN RAISE 'already_subscribed'; END IF;
    IF held > ${COURSE_LIMIT} THEN RAISE 'student_course_limit'; END IF;
    UPDATE courses SET taken = taken + 1 WHERE id = course
      RETURNING taken > capacity INTO overbooked;
    IF NOT FOUND THEN RAISE 'course_not_found'; END IF;
    IF overbooked THEN RAISE 'course_full'; END IF;
  END $$`;

const subscribe = prepared('subscribe', 'SELECT subscribe($1, $2)');

export function open(options) {
  const sql = openSql(options);
  return {
    ...sql,
    install: () => sql.pool.query(TABLES + FUNCTION),
    subscribe: (studentId, courseId) =>
      subscribe(sql.pool, studentId, courseId).catch((error) => {
        throw error.code === RAISE_EXCEPTION ? refusal(error.message) : error;
      }),
  };
}
