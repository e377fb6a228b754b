// @dcb-es/event-store-postgres, with one decision model over both tags. It has no inline
// projections, so one statement after the append updates the read model. That is not atomic, but
// spares a command the wait for the library's background handler.
import { AppendConditionError, buildDecisionModel, Tags } from '@dcb-es/event-store';
import { PostgresEventStore } from '@dcb-es/event-store-postgres';
import pg from 'pg';
import { COURSE_LIMIT } from '../harness/workload.js';
import { refusal, retryConflicts } from './outcomes.js';
import { countSubscriptions, insertCourse, insertStudent, prepared, TABLES } from './read-model.js';

const enrol = prepared(
  'enrol',
  `WITH enrolled AS (INSERT INTO subscriptions (student_id, course_id) VALUES ($1, $2))
   UPDATE courses SET taken = taken + 1 WHERE id = $2`,
);

const studentModel = (studentId) => ({
  tagFilter: Tags.fromObj({ studentId }),
  init: { exists: false, courses: [] },
  when: {
    registered: (_, student) => ({ ...student, exists: true }),
    subscribed: ({ event }, student) => ({
      ...student,
      courses: [...student.courses, event.data.courseId],
    }),
  },
});

const courseModel = (courseId) => ({
  tagFilter: Tags.fromObj({ courseId }),
  init: { capacity: undefined, taken: 0 },
  when: {
    defined: ({ event }, course) => ({ ...course, capacity: event.data.capacity }),
    subscribed: (_, course) => ({ ...course, taken: course.taken + 1 }),
  },
});

const isConflict = (error) => error instanceof AppendConditionError;

export function open({ url, pool: max }) {
  const pool = new pg.Pool({ connectionString: url, max, idleTimeoutMillis: 0 });
  const store = new PostgresEventStore({ pool });
  const append = (type, ids, data, condition) =>
    store.append({
      events: { type, tags: Tags.fromObj(ids), data: { ...ids, ...data }, metadata: {} },
      condition,
    });

  return {
    install: () => pool.query(TABLES).then(() => store.ensureInstalled()),
    registerStudent: (studentId) =>
      append('registered', { studentId }).then(() => insertStudent(pool, studentId)),
    defineCourse: (courseId, capacity) =>
      append('defined', { courseId }, { capacity }).then(() =>
        insertCourse(pool, courseId, capacity),
      ),
    counts: () => countSubscriptions(pool, "SELECT count(*) FROM events WHERE type = 'subscribed'"),
    close: () => pool.end(),

    subscribe: (studentId, courseId, deadline) =>
      retryConflicts(isConflict, deadline, async () => {
        const { state, appendCondition } = await buildDecisionModel(store, {
          student: studentModel(studentId),
          course: courseModel(courseId),
        });
        const { student, course } = state;
        if (!student.exists) throw refusal('student_not_found');
        if (course.capacity === undefined) throw refusal('course_not_found');
        if (student.courses.includes(courseId)) throw refusal('already_subscribed');
        if (student.courses.length >= COURSE_LIMIT) throw refusal('student_course_limit');
        if (course.taken >= course.capacity) throw refusal('course_full');
        await append('subscribed', { studentId, courseId }, {}, appendCondition);
        await enrol(pool, studentId, courseId);
      }),
  };
}
