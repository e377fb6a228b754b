// Emmett, with a stream per course. An append guards one stream, so the student's rules are kept by
// the inline projection, in the append's transaction. That costs no second stream and no saga.
import { CommandHandler, isExpectedVersionConflictError } from '@event-driven-io/emmett';
import { getPostgreSQLEventStore, postgreSQLProjection } from '@event-driven-io/emmett-postgresql';
import pg from 'pg';
import { COURSE_LIMIT } from '../harness/workload.js';
import { refusal, retryConflicts } from './outcomes.js';
import { countSubscriptions, insertCourse, insertStudent, prepared, TABLES } from './read-model.js';

const enrol = prepared(
  'enrol',
  `WITH enrolled AS (INSERT INTO subscriptions (student_id, course_id) VALUES ($1, $2)),
        seated AS (UPDATE courses SET taken = taken + 1 WHERE id = $2)
   UPDATE students SET courses = courses + 1 WHERE id = $1 RETURNING courses`,
);

const project = {
  StudentRegistered: (client, { studentId }) => insertStudent(client, studentId),
  CourseDefined: (client, { courseId, capacity }) => insertCourse(client, courseId, capacity),
  async StudentSubscribed(client, { studentId, courseId }) {
    const [student] = (await enrol(client, studentId, courseId)).rows;
    if (!student) throw refusal('student_not_found');
    if (student.courses > COURSE_LIMIT) throw refusal('student_course_limit');
  },
};

const projection = postgreSQLProjection({
  name: 'read-model',
  canHandle: Object.keys(project),
  async handle(events, { connection }) {
    for (const { type, data } of events) await project[type](connection.client, data);
  },
});

const handleCourse = CommandHandler({
  mapToStreamId: (id) => `course-${id}`,
  initialState: () => ({ capacity: undefined, students: new Set() }),
  evolve(course, { type, data }) {
    if (type === 'CourseDefined') course.capacity = data.capacity;
    else course.students.add(data.studentId);
    return course;
  },
});

export function open({ url, pool: max }) {
  const pool = new pg.Pool({ connectionString: url, max, idleTimeoutMillis: 0 });
  const store = getPostgreSQLEventStore(url, {
    connectionOptions: { pool },
    schema: { autoMigration: 'None' },
    projections: [{ type: 'inline', projection }],
  });
  const append = (stream, type, data) => store.appendToStream(stream, [{ type, data }]);

  return {
    install: () => pool.query(TABLES).then(() => store.schema.migrate()),
    registerStudent: (studentId) =>
      append(`student-${studentId}`, 'StudentRegistered', { studentId }),
    defineCourse: (courseId, capacity) =>
      append(`course-${courseId}`, 'CourseDefined', { courseId, capacity }),
    counts: () =>
      countSubscriptions(
        pool,
        "SELECT count(*) FROM emt_messages WHERE message_type = 'StudentSubscribed'",
      ),
    close: () => store.close().then(() => pool.end()),

    subscribe: (studentId, courseId, deadline) =>
      retryConflicts(isExpectedVersionConflictError, deadline, () =>
        handleCourse(store, courseId, ({ capacity, students }) => {
          if (capacity === undefined) throw refusal('course_not_found');
          if (students.has(studentId)) throw refusal('already_subscribed');
          if (students.size >= capacity) throw refusal('course_full');
          return { type: 'StudentSubscribed', data: { studentId, courseId } };
        }),
      ),
  };
}
