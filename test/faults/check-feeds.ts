import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { overSocket, postGraphql } from '../support/graphql.js';
import { until } from '../support/until.js';
import { ADMIN_TOKEN, type Cluster } from './cluster.js';

const COURSES = 4;
const SEATS = '{ capacity taken offered waiting }';

/**
 * Follows the seats of the newest courses on every instance. The function that it gives ends that,
 * and tells how many are still open, and which of those do not come to show what a query does.
 */
export async function watchSeats(cluster: Cluster) {
  const courses = await cluster.query(
    `SELECT data ->> 'courseId' AS id FROM rollbook.events
     WHERE type = 'course.defined' ORDER BY position DESC LIMIT ${COURSES}`,
  );
  const feeds = cluster.serving().flatMap(({ url }) =>
    courses.map(({ id }) => {
      const query = `subscription { courseSeats(courseId: "${id}") ${SEATS} }`;
      return { id, url: url!, seen: overSocket(url!, ADMIN_TOKEN, query) };
    }),
  );

  async function agrees({ id, url, seen }: (typeof feeds)[number]) {
    if (seen.done) return true;
    const query = `{ course(id: "${id}") { seats ${SEATS} } }`;
    const answer = await postGraphql(url, ADMIN_TOKEN, query).catch(() => undefined);
    const seats = answer?.body.data?.course?.seats;
    if (seats && isDeepStrictEqual(seats, seen.results.at(-1)?.data?.courseSeats)) return true;
    return delay(100, false);
  }

  return async () => {
    const stale: string[] = [];
    for (const feed of feeds) {
      await until(() => agrees(feed)).catch(() =>
        stale.push(`The feed of ${feed.id} stays at ${JSON.stringify(feed.seen.results.at(-1))}.`),
      );
    }
    const open = feeds.filter(({ seen }) => !seen.done).length;
    for (const { seen } of feeds) seen.stop();
    return { open, stale };
  };
}
