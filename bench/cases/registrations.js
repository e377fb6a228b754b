import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { createDatabaseOn, queryOnce } from '../../test/support/local-server.js';
import { startRollbook } from '../harness/instances.js';
import { summarise } from '../harness/statistics.js';
import { ADMIN_TOKEN } from '../harness/watched-cli.js';

const STUDENTS = 5000;
const CLIENTS = 64;
const HOURS = [10, 11, 12, 13, 14];
const COURSES_AN_HOUR = 100;
const CATCH_UP_LIMIT_MS = 120_000;
const HEADERS = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' };

const range = (length) => Array.from({ length }, (_, n) => n);
/** Each student gets another mix of courses, one for each hour. */
const choiceOf = (student, hour) => Math.floor((student * hour) / 7) % COURSES_AN_HOUR;

/** Sends the requests from all clients, and gives the seconds that they took. */
async function send(url, requests) {
  const agent = new Agent({ keepAlive: true });
  const pending = requests.values();
  const started = performance.now();
  async function client() {
    for (const [path, body] of pending) {
      const call = request(url + path, { method: 'POST', headers: HEADERS, agent });
      const [response] = await once(call.end(JSON.stringify(body)), 'response');
      const answer = await text(response);
      assert.ok(response.statusCode < 300, `${path}: ${answer}`);
    }
  }
  await Promise.all(range(CLIENTS).map(client)).finally(() => agent.destroy());
  return (performance.now() - started) / 1000;
}

const SIDES = {
  single: {
    seats: 1,
    details: () => ({}),
    request: (term, n) => [
      `/courses/${term}-${HOURS[n % HOURS.length]}-${choiceOf(n, HOURS[0])}/subscriptions`,
      { studentId: `${term}-${n}` },
    ],
  },
  five: {
    seats: HOURS.length,
    term: { timeZone: 'America/New_York', addUntil: '2999-01-01', maxCredits: 18 },
    details: (hour) => ({
      credits: 3,
      meetings: [{ days: ['mon', 'wed'], start: `${hour}:00`, end: `${hour}:50` }],
    }),
    request: (term, n) => [
      `/students/${term}-${n}/registrations`,
      { add: HOURS.map((hour) => `${term}-${hour}-${choiceOf(n, hour)}`) },
    ],
  },
};

async function catchUp(databaseUrl) {
  const behind =
    'SELECT FROM rollbook.checkpoints WHERE position < (SELECT max(position) FROM rollbook.events)';
  const started = performance.now();
  while ((await queryOnce(databaseUrl, behind)).length > 0) {
    assert.ok(performance.now() - started < CATCH_UP_LIMIT_MS, 'The consumers do not catch up.');
    await delay(100);
  }
}

/** One opening day, with a term, courses and students of its own. */
async function round(side, term, url, databaseUrl) {
  const courses = HOURS.flatMap((hour) =>
    range(COURSES_AN_HOUR).map((n) => ({
      courseId: `${term}-${hour}-${n}`,
      ...side.details(hour),
    })),
  );
  await send(url, [
    ...(side.term ? [['/terms', { termId: term, name: term, ...side.term }]] : []),
    ...courses.map((course) => [
      '/courses',
      { name: 'Course', capacity: STUDENTS, term, ...course },
    ]),
    ...range(STUDENTS).map((n) => ['/students', { studentId: `${term}-${n}`, name: 'Student' }]),
  ]);
  await catchUp(databaseUrl);
  const seconds = await send(
    url,
    range(STUDENTS).map((n) => side.request(term, n)),
  );
  await catchUp(databaseUrl);
  const [{ seats }] = await queryOnce(
    databaseUrl,
    `SELECT count(*)::int AS seats FROM rollbook.events
     WHERE type = 'student.subscribed' AND data->>'term' = $1`,
    [term],
  );
  assert.equal(seats, STUDENTS * side.seats);
  return { totalMs: seconds * 1000, perSecond: STUDENTS / seconds };
}

export default {
  name: 'registrations',
  title:
    '5,000 registrations of five courses against 5,000 subscriptions, over HTTP from 64 clients',
  onRequest: true,
  ratios: { fiveCoursesVsSingle: ['totalMs', 'five', 'single'] },
  async run({ settings, stores }) {
    const database = await createDatabaseOn(stores.serverUrl);
    const rounds = { single: [], five: [] };
    let instance;
    try {
      instance = await startRollbook(database.url);
      for (const n of range(1 + settings.rounds)) {
        for (const [name, side] of Object.entries(SIDES)) {
          const figures = await round(side, `${name}${n}`, instance.url, database.url);
          // The first round warms up.
          if (n > 0) rounds[name].push(figures);
        }
      }
    } finally {
      await instance?.stop();
      await database.drop();
    }
    return { single: summarise(rounds.single), five: summarise(rounds.five) };
  },
};
