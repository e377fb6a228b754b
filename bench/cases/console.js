import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findProgram } from '../../test/support/local-server.js';
import { summarise } from '../harness/statistics.js';
import { ADMIN_TOKEN, withServer } from '../harness/watched-cli.js';
import { LARGE_COURSE, studentId } from '../harness/workload.js';

const TERM = 'spring';
const PASSWORD = 'a password for the benchmark';

const OFFICE_PAGES = [
  '/courses',
  `/courses/${LARGE_COURSE}`,
  '/students',
  `/students?search=${studentId(1)}`,
  `/students/${studentId(1)}`,
  `/students/${studentId(1)}?tab=history`,
  `/courses/${LARGE_COURSE}?tab=history`,
  '/courses?day=mon&free=true',
  '/terms',
  `/terms/${TERM}`,
  `/terms/${TERM}?tab=enrolments`,
  '/import',
  '/opening-day',
  '/accounts',
  '/scheduled',
  '/log',
  '/log?type=course.defined',
  `/log/tags/course:${LARGE_COURSE}`,
  '/log/events/15000',
  '/consumers',
];

/** The large store was written with the background consumers off. Its mail would take minutes. */
async function untilLevel(url) {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  await fetch(`${url}/admin/consumers/mail/pause`, { method: 'POST', headers });
  for (;;) {
    const { items } = await (await fetch(`${url}/admin/consumers`, { headers })).json();
    assert.deepEqual(
      items.filter(({ status }) => status === 'failed'),
      [],
    );
    if (items.every(({ lag, status }) => lag === 0 || status === 'paused')) return;
    await delay(1000);
  }
}

async function post(url, path, body) {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' };
  const answer = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
  assert.ok(answer.ok, `${path} answered ${answer.status}.`);
  return answer.json();
}

/** The large store has no term. This adds one with a timetable, and gives each role its pages. */
async function visitsOf(url) {
  const logIn = async (username, fields) => {
    const login = { username, password: PASSWORD };
    const { accountId } = await post(url, '/accounts', { ...login, ...fields });
    return { accountId, token: (await post(url, '/auth/login', login)).token };
  };
  const student = await logIn('student', { roles: ['student'], studentId: studentId(1) });
  const instructor = await logIn('instructor', { roles: ['instructor'] });
  await post(url, '/terms', { termId: TERM, name: 'Spring', timeZone: 'America/New_York' });
  for (const day of ['mon', 'tue', 'wed', 'thu', 'fri']) {
    await post(url, '/courses', {
      ...{ courseId: day, name: day, capacity: 200, term: TERM, credits: 3 },
      meetings: [{ days: [day], start: '09:00', end: '10:15' }],
      instructors: [instructor.accountId],
    });
    for (let n = 1; n <= 100; n++)
      await post(url, `/courses/${day}/subscriptions`, { studentId: studentId(n) });
  }
  return [
    [ADMIN_TOKEN, OFFICE_PAGES],
    [student.token, ['/my-courses', `/courses?term=${TERM}`, '/basket']],
    [instructor.token, ['/my-rosters', '/courses/mon']],
  ];
}

/** From entering the address until nothing on the page is loading. */
async function timeOf(page, address) {
  const started = performance.now();
  await page.goto(address);
  await page.locator('body:has(h1):not(:has(.loading))').waitFor();
  const shownMs = performance.now() - started;
  assert.equal(await page.getByRole('alert').count(), 0, `${address} shows an error.`);
  return { shownMs };
}

async function timePages(url, rounds) {
  const browser = await chromium.launch({ executablePath: findProgram('chromium') });
  try {
    const figures = {};
    for (const [token, paths] of await visitsOf(url)) {
      const page = await browser.newPage();
      await page.addInitScript(`sessionStorage.setItem('rollbook:token:/console/', '${token}')`);
      for (const path of paths) {
        const times = [];
        while (times.length < rounds) times.push(await timeOf(page, `${url}/console${path}`));
        assert.equal(await page.locator('.shell').count(), 1, 'The console did not sign in.');
        figures[path] = summarise(times);
      }
      await page.close();
    }
    return figures;
  } finally {
    await browser.close();
  }
}

export default {
  name: 'console',
  onRequest: true,
  title: 'Pages of the console in Chromium, on the large store',
  async run({ settings, stores }) {
    const { url, drop } = await stores.copy('large');
    const figures = await withServer(url, async (address) => {
      await untilLevel(address);
      return timePages(address, settings.rounds);
    });
    await drop();
    return figures;
  },
};
