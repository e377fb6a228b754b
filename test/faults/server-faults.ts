import { setTimeout as delay } from 'node:timers/promises';
import { until } from '../support/until.js';
import { watchSeats } from './check-feeds.js';
import type { Cluster } from './cluster.js';
import type { Dice } from './dice.js';

const HEAD = 'SELECT coalesce(max(position), 0)::int AS head FROM rollbook.events';
const LEAST_LOSS = 40;
const STRANDED_COMMITS = 15;
const STRANDING_LIMIT_MS = 5_000;
const PATIENCE_MS = 30_000;

/** Has commits wait for the standby, and then stop waiting. Gives how many it met. */
async function strandCommits({ database }: Cluster, dice: Dice) {
  database.isolateStandby();
  let met = 0;
  for (const end = Date.now() + STRANDING_LIMIT_MS; met < STRANDED_COMMITS && Date.now() < end;) {
    await delay(dice.between(20, 60));
    met += await database.interruptWaits(dice.oneIn(2) ? 'cancel' : 'terminate');
  }
  return met;
}

/** Lets `retire` end the primary's work, promotes the standby and gives it a standby of its own. */
async function changePrimary(cluster: Cluster, retire: () => Promise<number | void>) {
  const { database, instances, acknowledged } = cluster;
  const checkFeeds = await watchSeats(cluster);
  const formerHead = await retire();
  await database.promote();
  const [{ head }] = await cluster.query(HEAD);
  const at = performance.now();
  for (const { proxy } of instances) proxy.pointAt(database.primary.url);

  // An instance that another fault kills meanwhile gets another URL, and so does not count.
  const urls = cluster.serving().map(({ url }) => url!);
  const writes = (url: string) =>
    (acknowledged.get(url) ?? 0) > at || !instances.some((instance) => instance.url === url);
  await until(() => urls.every(writes), PATIENCE_MS).catch(() => undefined);
  const recoveryMs = Math.round(performance.now() - at);
  const loss = formerHead ? { after: head, events: formerHead - head } : undefined;
  cluster.switches.push({ at, recoveryMs, loss, feeds: await checkFeeds() });
  await database.addStandby();
  return true;
}

/** Faults of the servers themselves. They take turns. */
export const SERVER_FAULTS = {
  async restartDatabase({ database }: Cluster) {
    await database.primary.restart('immediate');
    return true;
  },

  async interruptedWaits(cluster: Cluster, dice: Dice) {
    const met = await strandCommits(cluster, dice);
    cluster.database.reconnectStandby();
    return met > 0;
  },

  failover: (cluster: Cluster, dice: Dice) =>
    changePrimary(cluster, async () => {
      await strandCommits(cluster, dice);
      await cluster.database.primary.halt('immediate');
    }),

  switchover: (cluster: Cluster) => changePrimary(cluster, () => cluster.database.demote()),

  asynchronousFailover: (cluster: Cluster) =>
    changePrimary(cluster, async () => {
      const { database } = cluster;
      const headNow = async (): Promise<number> => (await cluster.query(HEAD))[0].head;
      await database.stopWaitingForStandby();
      database.isolateStandby();
      const enough = (await headNow()) + LEAST_LOSS;
      // A busy machine may get no further, and a shorter tail is a loss too.
      const isAhead = async () => (await delay(100), (await headNow()) >= enough);
      await until(isAhead, PATIENCE_MS).catch(() => undefined);
      const head = await headNow();
      await database.primary.halt('immediate');
      return head;
    }),
};
