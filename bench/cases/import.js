import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createDatabaseOn } from '../../test/support/local-server.js';
import { watchCli } from '../harness/watched-cli.js';
import { courseId, studentId } from '../harness/workload.js';

// The row counts of the Open University Learning Analytics Dataset's registrations.
const OULAD = { students: 28_785, courses: 22, subscriptions: 42_665 };

/** The lines of each file. Every fifth subscription row drops an earlier one, and courses fill. */
function generate(times) {
  const size = Object.fromEntries(Object.entries(OULAD).map(([kind, n]) => [kind, n * times]));
  const capacity = Math.floor((0.9 * 0.6 * size.subscriptions) / size.courses);
  const lines = (kind, header, row) => [
    header,
    ...Array.from({ length: size[kind] }, (_, n) => row(n)),
  ];
  const pair = (n) => `${studentId(n % size.students)},${courseId(n % size.courses)}`;
  return {
    students: lines('students', 'student_id,name', (n) => `${studentId(n)},Student ${n}`),
    courses: lines('courses', 'course_id,name,capacity', (n) => `${courseId(n)},C${n},${capacity}`),
    subscriptions: lines('subscriptions', 'student_id,course_id,status', (n) =>
      n % 5 === 4 ? `${pair(n - 3)},dropped` : `${pair(n)},active`,
    ),
  };
}

async function measure(serverUrl, times) {
  const database = await createDatabaseOn(serverUrl);
  const cwd = await mkdtemp(join(tmpdir(), 'rollbook-bench-'));
  const total = { rows: 0, applied: 0, seconds: 0, peakMb: 0 };
  try {
    for (const [kind, lines] of Object.entries(generate(times))) {
      await writeFile(join(cwd, 'rows.csv'), lines.join('\n'));
      const started = performance.now();
      const run = watchCli(['import', kind, 'rows.csv'], { url: database.url, cwd });
      const [output, [code]] = await Promise.all([text(run.child.stdout), run.exited]);
      total.seconds += (performance.now() - started) / 1000;
      assert.equal(code, 0, output);
      const { rows, applied, reasons } = JSON.parse(output);
      assert.equal(rows, lines.length - 1);
      assert.equal(applied + (reasons.course_full ?? 0) + (reasons.not_subscribed ?? 0), rows);
      total.rows += rows;
      total.applied += applied;
      total.peakMb = Math.max(total.peakMb, run.memory.peakMb);
    }
    return { ...total, seconds: Number(total.seconds.toFixed(1)) };
  } finally {
    await database.drop();
    await rm(cwd, { recursive: true });
  }
}

export default {
  name: 'import',
  title: "`rollbook import` of three generated files of OULAD's size, and of a multiple of it",
  onRequest: true,
  ratios: {
    largeImportTime: ['seconds', 'large', 'oulad'],
    largeImportMemory: ['peakMb', 'large', 'oulad'],
  },
  run: async ({ settings, stores }) => ({
    oulad: await measure(stores.serverUrl, 1),
    large: await measure(stores.serverUrl, settings.importTimes),
  }),
};
