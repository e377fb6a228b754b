import { setTimeout as delay } from 'node:timers/promises';
import { COMMIT, type Link } from '../support/proxy.js';
import { type Cluster, HOLD_LIMIT_MS } from './cluster.js';
import { Dice } from './dice.js';
import type { Instance } from './instance.js';
import { SERVER_FAULTS } from './server-faults.js';

/** Resolves when the fault is over, with false if it found nothing to hit. */
type Fault = (cluster: Cluster, dice: Dice) => Promise<boolean>;

const TRAP_MS = 1000;
const MOST_TRIES = 10;
const MOST_AT_ONCE = 8;
const PREPARES_INSERT = /(rollbook_\w{24})\0[^\0]*INSERT INTO "rollbook"\.events\s/;

/** The name of the statement that inserts events. Once it is prepared, only that is sent. */
let insertEvents: string | undefined;

/** Call it before the instances write. */
export function learnStatements({ instances }: Cluster) {
  for (const { proxy } of instances) {
    void proxy.freezeAt('request', (chunk) => {
      insertEvents ??= PREPARES_INSERT.exec(chunk.toString('latin1'))?.[1];
      return false;
    });
  }
}

/** A proxy holds one trap at a time. */
const trapped = new Set<Instance>();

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

/** Holds back the COMMIT of the next transaction of this kind, and acts on it. */
const atCommit =
  (kind: 'append' | 'any', act: (link: Link, dice: Dice) => unknown): Fault =>
  async (cluster, dice) => {
    const marked = new Set<Link>();
    let armed = true;
    const instance = dice.pick(awake(cluster).filter((one) => !trapped.has(one)));
    if (!instance) return false;
    trapped.add(instance);
    const trap = instance.proxy.freezeAt('request', (chunk, link) => {
      if (!armed) return false;
      if (kind === 'any' || chunk.includes(insertEvents!)) marked.add(link);
      return marked.has(link) && COMMIT.test(chunk.toString('latin1'));
    });
    const link = await Promise.race([trap, delay(TRAP_MS)]);
    trapped.delete(instance);
    armed = false;
    if (!link) return false;
    await act(link, dice);
    link.thaw();
    return true;
  };

const loseReply = (link: Link) => link.client.destroy();

const FAULTS = {
  ...SERVER_FAULTS,
  async kill(cluster, dice) {
    const instance = dice.pick(awake(cluster));
    if (!instance || cluster.serving().length < 2) return false;
    await instance.kill();
    await instance.start();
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
  lostCommit: atCommit('append', (link) => link.cut()),
  lostReply: atCommit('append', loseReply),
  lostReplyOfAnyCommit: atCommit('any', loseReply),
  lateCommit: atCommit('append', (link, dice) => (loseReply(link), delay(dice.between(50, 400)))),
  stalledHolder: atCommit('append', () => delay(2 * HOLD_LIMIT_MS)),
} satisfies Record<string, Fault>;

type Kind = keyof typeof FAULTS;

/** How often each fault comes in a deck of 40. These cost seconds, of CPU or of waiting. */
const DEAR = {
  kill: 1,
  restartDatabase: 1,
  interruptedWaits: 1,
  failover: 1,
  switchover: 1,
  asynchronousFailover: 1,
  longFreeze: 2,
  stalledHolder: 1,
};
const QUICK = {
  shortFreeze: 7,
  cutConnections: 6,
  endTransactions: 3,
  lostCommit: 3,
  lostReply: 5,
  lostReplyOfAnyCommit: 4,
  lateCommit: 3,
};

interface Plan {
  seed: string;
  count: number;
  /** Multiplies the quick faults of a deck, and the pace of all. */
  density: number;
  until: number;
}

/** Starts faults a few times a second, so they overlap. Gives how many of each kind hit. */
export async function injectFaults(cluster: Cluster, { seed, count, density, until }: Plan) {
  if (!insertEvents) throw new Error('No instance was seen to prepare the insert of events.');
  const dice = new Dice(`${seed}/faults`);
  const hits: Record<string, number> = {};
  const errors: unknown[] = [];
  const running = new Set<Promise<unknown>>();
  const quick = Object.entries(QUICK).map(([kind, times]) => [kind, times * density]);
  const counts: Record<Kind, number> = { ...DEAR, ...(Object.fromEntries(quick) as typeof QUICK) };
  let deck: Kind[] = [];
  let owed = count;
  let onServers: Promise<unknown> | undefined;

  const inject = async (kind: Kind, own: Dice) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (await FAULTS[kind](cluster, own)) return void (hits[kind] = (hits[kind] ?? 0) + 1);
      await delay(own.between(100, 400));
    }
    owed += 1;
  };

  for (let drawn = 0; drawn < 2 * count && owed > 0; drawn++) {
    if (errors.length > 0 || Date.now() > until) break;
    await delay(dice.between(100, 500) / density);
    if (running.size >= MOST_AT_ONCE) await Promise.race(running);
    if (deck.length === 0) deck = dice.deck(counts);
    owed -= 1;
    const kind = deck.pop()!;
    if (kind in SERVER_FAULTS) await onServers;
    if (errors.length > 0) break;
    const fault: Promise<unknown> = inject(kind, new Dice(`${seed}/fault/${drawn}`))
      .catch((error) => errors.push(error))
      .finally(() => running.delete(fault));
    running.add(fault);
    if (kind in SERVER_FAULTS) onServers = fault;
    if (owed === 0) await Promise.all(running);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
  return hits;
}
