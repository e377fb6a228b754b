import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findProgram } from '../../test/support/local-server.js';
import { summarise } from '../harness/statistics.js';
import { ADMIN_TOKEN, withServer } from '../harness/watched-cli.js';
import { LARGE_COURSE, studentId } from '../harness/workload.js';

const PAGES = [
  '/courses',
  `/courses/${LARGE_COURSE}`,
  '/students',
  `/students?search=${studentId(1)}`,
  `/students/${studentId(1)}`,
  `/students/${studentId(1)}?tab=history`,
  `/courses/${LARGE_COURSE}?tab=history`,
  '/courses?search=course&day=mon&free=true',
  '/terms',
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
    const page = await browser.newPage();
    await page.addInitScript(
      `sessionStorage.setItem('rollbook:token:/console/', '${ADMIN_TOKEN}')`,
    );
    const figures = {};
    for (const path of PAGES) {
      const times = [];
      while (times.length < rounds) times.push(await timeOf(page, `${url}/console${path}`));
      assert.equal(await page.locator('.shell').count(), 1, 'The console did not sign in.');
      figures[path] = summarise(times);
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
