// Plain SQL with row locks and no events: one transaction of prepared statements. Each rule is
// checked by the write that takes its lock, and the course's row, the busiest, is locked last.
import pg from 'pg';
import { COURSE_LIMIT } from '../harness/workload.js';
import { refusal } from './outcomes.js';
import { countSubscriptions, insertCourse, insertStudent, prepared, TABLES } from './read-model.js';

const countCourse = prepared(
  'count-course',
  'UPDATE students SET courses = courses + 1 WHERE id = $1 RETURNING courses',
);
const enrol = prepared(
  'enrol',
  'INSERT INTO subscriptions (student_id, course_id) VALUES ($1, $2) ON CONFLICT DO NOTHING',
);
const takeSeat = prepared(
  'take-seat',
  'UPDATE courses SET taken = taken + 1 WHERE id = $1 RETURNING taken > capacity AS overbooked',
);

export function open({ url, pool: max }) {
  const pool = new pg.Pool({ connectionString: url, max, idleTimeoutMillis: 0 });
  return {
    pool,
    install: () => pool.query(TABLES),
    registerStudent: (id) => insertStudent(pool, id),
    defineCourse: (id, capacity) => insertCourse(pool, id, capacity),
    counts: () => countSubscriptions(pool),
    close: () => pool.end(),

    async subscribe(studentId, courseId) {
      const client = await pool.connect();
      try {
        await client.query('BEGIN');
        const [student] = (await countCourse(client, studentId)).rows;
        if (!student) throw refusal('student_not_found');
        const { rowCount } = await enrol(client, studentId, courseId);
        if (rowCount === 0) throw refusal('already_subscribed');
        if (student.courses > COURSE_LIMIT) throw refusal('student_course_limit');
        const [course] = (await takeSeat(client, courseId)).rows;
        if (!course) throw refusal('course_not_found');
        if (course.overbooked) throw refusal('course_full');
        await client.query('COMMIT');
      } catch (error) {
        await client.query('ROLLBACK');
        throw error;
      } finally {
        client.release();
      }
    },
  };
}
