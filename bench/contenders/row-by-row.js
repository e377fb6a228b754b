// A replay as it is commonly written: one prepared statement for each event, with no framework.
import assert from 'node:assert/strict';
import pg from 'pg';

const PAGE = 500;
/** A whole replay would take minutes, so it is timed on every tenth page of the log. */
const STRIDE = 10;

const MODELS = {
  seats: {
    create: 'CREATE TABLE replayed (course_id text COLLATE "C" PRIMARY KEY, taken int NOT NULL)',
    apply: `INSERT INTO replayed VALUES ($1, 1)
            ON CONFLICT (course_id) DO UPDATE SET taken = replayed.taken + 1`,
    valuesOf: ({ courseId }) => [courseId],
    total: 'SELECT sum(taken)::int AS total FROM replayed',
  },
  roster: {
    create: `CREATE TABLE replayed (course_id text COLLATE "C", student_id text COLLATE "C",
               PRIMARY KEY (course_id, student_id));
             CREATE INDEX ON replayed (student_id, course_id)`,
    apply: 'INSERT INTO replayed VALUES ($1, $2)',
    valuesOf: ({ courseId, studentId }) => [courseId, studentId],
    total: 'SELECT count(*)::int AS total FROM replayed',
  },
};

export async function replayRowByRow(url, model) {
  const { create, apply, valuesOf, total } = MODELS[model];
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query(create);
    const { rows } = await client.query('SELECT max(position)::int AS head FROM rollbook.events');
    let [events, applied] = [0, 0];
    const started = performance.now();
    for (let after = 0; after + PAGE <= rows[0].head; after += PAGE * STRIDE) {
      await client.query('BEGIN');
      const page = await client.query(
        `SELECT data FROM rollbook.events
         WHERE position > $1 AND position <= $2 AND type = 'student.subscribed' ORDER BY position`,
        [after, after + PAGE],
      );
      for (const { data } of page.rows) {
        await client.query({ name: 'apply', text: apply, values: valuesOf(data) });
      }
      await client.query('COMMIT');
      events += PAGE;
      applied += page.rowCount;
    }
    const seconds = (performance.now() - started) / 1000;
    assert.ok(applied > 0, 'The log has no subscription to replay: raise --events.');
    assert.equal((await client.query(total)).rows[0].total, applied);
    await client.query('DROP TABLE replayed');
    return { events, perSecond: Math.round(events / seconds) };
  } finally {
    await client.end();
  }
}
