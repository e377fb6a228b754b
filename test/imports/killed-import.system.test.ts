import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { EventStore } from '../../src/event-sourcing/index.js';
import { runCli } from '../support/cli.js';
import { describeOnServer } from '../support/postgres.js';
import { type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';
import { LIMIT, registrations } from './registrations.js';

const SCRIPT = fileURLToPath(new URL('import-with-delays.js', import.meta.url));
const ROWS = 5000;

describeOnServer('an import whose middleware delays rows at random', () => {
  let service: Service;
  beforeAll(async () => {
    service = await startService();
  });
  afterAll(() => service.stop());

  it('is killed twice and resumed, with the result of the rows applied one by one', async () => {
    const { databaseUrl, dataDir: cwd } = service.settings;
    const env = { DATABASE_URL: databaseUrl, MAX_COURSES_PER_STUDENT: String(LIMIT) };
    const expected = registrations(ROWS);
    for (const kind of ['students', 'courses', 'subscriptions'] as const) {
      await writeFile(join(cwd, `${kind}.csv`), expected[kind]);
    }
    for (const kind of ['students', 'courses']) {
      const { code, stdout } = await runCli(['import', kind, `${kind}.csv`, '--json'], {
        env,
        cwd,
      });
      expect([code, JSON.parse(stdout).refused]).toEqual([0, 0]);
    }
    const store = service.app.get(EventStore);
    const start = await store.head();
    const run = (...args: string[]) =>
      promisify(execFile)(process.execPath, [SCRIPT, 'subscriptions.csv', ...args], { env, cwd });

    for (let kills = 0; kills < 2; kills += 1) {
      const before = await store.head();
      const doomed = run('2000');
      try {
        await Promise.race([doomed, until(async () => (await store.head()) > before + 100)]);
      } finally {
        doomed.child.kill('SIGKILL');
      }
      await expect(doomed).rejects.toMatchObject({ signal: 'SIGKILL' });
    }
    const { report, refused, delayed } = JSON.parse((await run()).stdout);

    expect(report).toMatchObject({ rows: ROWS, applied: expected.events.length });
    expect(report.resumedAfter).toBeGreaterThan(200);
    expect(delayed).toBe(ROWS - report.resumedAfter);
    expect(refused.match(/^\d+,\w+/gm)).toEqual(expected.refusals);
    const events = [];
    for await (const { type, event } of store.read([], { after: start }) as AsyncIterable<any>) {
      events.push(`${type} ${event.studentId} ${event.courseId}`);
    }
    expect(events).toEqual(expected.events);
  });
});
