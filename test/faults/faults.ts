import { setTimeout as delay } from 'node:timers/promises';
import type { Link } from '../support/proxy.js';
import { type Cluster, HOLD_LIMIT_MS } from './cluster.js';
import { Dice } from './dice.js';

/** Resolves when the fault is over, with false if it found nothing to hit. */
type Fault = (cluster: Cluster, dice: Dice) => Promise<boolean>;

const TRAP_MS = 1000;
const MOST_TRIES = 10;
const WRITER = 'pg_advisory_xact_lock(';

const awake = (cluster: Cluster) => cluster.serving().filter(({ frozen }) => !frozen);

const freeze =
  (least: number, most: number): Fault =>
  async (cluster, dice) => {
    const instance = dice.pick(awake(cluster));
    if (!instance) return false;
    instance.freeze();
    await delay(dice.between(least, most));
    instance.thaw();
    return true;
  };

/** Holds back the COMMIT of the next transaction whose BEGIN comes with `marker`, and acts on it. */
const atCommit =
  (marker: string, act: (link: Link, dice: Dice) => unknown): Fault =>
  async (cluster, dice) => {
    const marked = new Set<Link>();
    let armed = true;
    const trap = dice.pick(awake(cluster))?.proxy.freezeAt('request', (chunk, link) => {
      if (!armed) return false;
      if (chunk.includes(marker)) marked.add(link);
      else if (chunk.includes('BEGIN')) marked.delete(link);
      return marked.has(link) && chunk.includes('COMMIT\0');
    });
    const link = await Promise.race([trap, delay(trap ? TRAP_MS : 0)]);
    armed = false;
    if (!link) return false;
    await act(link, dice);
    link.thaw();
    return true;
  };

const loseReply = (link: Link) => link.client.destroy();

const FAULTS = {
  async kill(cluster, dice) {
    const instance = dice.pick(awake(cluster));
    if (!instance || cluster.serving().length < 2) return false;
    await instance.kill();
    await instance.start();
    return true;
  },
  async restartDatabase(cluster) {
    if (cluster.restarting) return false;
    cluster.restarting = true;
    await cluster.server.restart('immediate');
    cluster.restarting = false;
    return true;
  },
  shortFreeze: freeze(50, 500),
  longFreeze: freeze(HOLD_LIMIT_MS, 2 * HOLD_LIMIT_MS),
  async cutConnections(cluster, dice) {
    const instance = dice.pick(cluster.serving());
    instance?.proxy.cutAll();
    return instance !== undefined;
  },
  async endTransactions(cluster) {
    const ending = cluster.query(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
       WHERE application_name = 'rollbook' AND xact_start IS NOT NULL`,
    );
    return (await ending.catch(() => [])).length > 0;
  },
  lostCommit: atCommit(WRITER, (link) => link.cut()),
  lostReply: atCommit(WRITER, loseReply),
  lostReplyOfAnyCommit: atCommit('BEGIN', loseReply),
  lateCommit: atCommit(WRITER, (link, dice) => (loseReply(link), delay(dice.between(50, 400)))),
  stalledHolder: atCommit(WRITER, () => delay(2 * HOLD_LIMIT_MS)),
} satisfies Record<string, Fault>;

/** How often each fault comes in 25. The dear ones are rare: a start takes seconds of CPU. */
export const DECK: Record<keyof typeof FAULTS, number> = {
  kill: 1,
  restartDatabase: 1,
  shortFreeze: 4,
  longFreeze: 2,
  cutConnections: 4,
  endTransactions: 2,
  lostCommit: 2,
  lostReply: 3,
  lostReplyOfAnyCommit: 3,
  lateCommit: 2,
  stalledHolder: 1,
};

/** Starts a fault about twice a second, so they overlap. Gives how many of each kind hit. */
export async function injectFaults(cluster: Cluster, seed: string, count: number, until: number) {
  const dice = new Dice(`${seed}/faults`);
  const hits: Record<string, number> = {};
  const errors: unknown[] = [];
  const running = new Set<Promise<unknown>>();
  let deck: (keyof typeof FAULTS)[] = [];
  let owed = count;

  const inject = async (kind: keyof typeof FAULTS, own: Dice) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (await FAULTS[kind](cluster, own)) return void (hits[kind] = (hits[kind] ?? 0) + 1);
      await delay(own.between(100, 400));
    }
    owed += 1;
  };

  for (let drawn = 0; drawn < 2 * count && owed > 0; drawn++) {
    if (errors.length > 0 || Date.now() > until) break;
    await delay(dice.between(200, 800));
    if (deck.length === 0) deck = dice.deck(DECK);
    owed -= 1;
    const fault: Promise<unknown> = inject(deck.pop()!, new Dice(`${seed}/fault/${drawn}`))
      .catch((error) => errors.push(error))
      .finally(() => running.delete(fault));
    running.add(fault);
    if (owed === 0) await Promise.all(running);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
  return hits;
}
