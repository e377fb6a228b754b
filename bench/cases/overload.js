import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { createDatabaseOn, queryOnce } from '../../test/support/local-server.js';
import { ADMIN_TOKEN, withServer } from '../harness/watched-cli.js';
import { courseId } from '../harness/workload.js';

/** Twice the default MAX_REQUESTS_IN_FLIGHT. */
const CLIENTS = 4000;
const STEPS = 6;
const HEADERS = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' };

/** Clients that ignore Retry-After, and send again as soon as they are answered. */
function flood(url, until) {
  const agent = new Agent({ keepAlive: true, maxFreeSockets: CLIENTS });
  const counts = { accepted: 0, refused: 0, unanswered: 0 };
  let sent = 0;
  async function client() {
    while (performance.now() < until) {
      const call = request(`${url}/courses`, { method: 'POST', headers: HEADERS, agent });
      call.on('error', () => {}).setTimeout(60_000, () => call.destroy());
      call.end(JSON.stringify({ courseId: courseId(sent++), name: 'Course', capacity: 1 }));
      const [response] = await once(call, 'response').catch(() => []);
      if (response) await once(response.resume(), 'end');
      // 408: the request itself did not get through the full listen queue in time.
      if (!response || response.statusCode === 408) counts.unanswered++;
      else if (response.statusCode === 201) counts.accepted++;
      else {
        assert.deepEqual([response.statusCode, response.headers['retry-after']], [503, '1']);
        counts.refused++;
      }
    }
  }
  const ended = Promise.all(Array.from({ length: CLIENTS }, client)).finally(() => agent.destroy());
  return { counts, ended };
}

/** The database takes writes only between pauses, so the service falls behind on any machine. */
async function stall(url, until) {
  while (performance.now() < until) {
    await queryOnce(url, 'LOCK rollbook.events IN EXCLUSIVE MODE; SELECT pg_sleep(2)');
  }
}

async function sample(serve, counts, seconds) {
  const steps = {};
  for (let step = 1; step <= STEPS; step++) {
    await delay(seconds * 1000);
    steps[`after ${step * seconds} s`] = { ...counts, ...serve.memory };
  }
  return steps;
}

export default {
  name: 'overload',
  onRequest: true,
  title: '4,000 clients against `rollbook serve` on a database that stalls: memory over time',
  async run({ settings, stores }) {
    const database = await createDatabaseOn(stores.serverUrl);
    return withServer(database.url, async (address, serve) => {
      await delay(500);
      const idle = { accepted: 0, refused: 0, unanswered: 0, ...serve.memory };

      const seconds = 2 * settings.seconds;
      const until = performance.now() + STEPS * seconds * 1000;
      const { counts, ended } = flood(address, until);
      const sampling = sample(serve, counts, seconds);
      const [steps] = await Promise.all([sampling, ended, stall(database.url, until)]);

      const [{ stored }] = await queryOnce(
        database.url,
        'SELECT count(*)::int AS stored FROM rollbook.events',
      );
      assert.ok(stored >= counts.accepted && stored <= counts.accepted + counts.unanswered);
      return { idle, ...steps };
    }).finally(database.drop);
  },
};
