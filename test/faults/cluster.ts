import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startProxy } from '../support/proxy.js';
import { startReplicated } from '../support/replicated.js';
import { Instance } from './instance.js';
import { sabotagedCopy } from './sabotage.js';

export const HOLD_LIMIT_MS = 1500;
export const COURSE_LIMIT = 3;
export const ADMIN_TOKEN = 'a-token-for-the-fault-run';
export const HEADERS = { Authorization: `Bearer ${ADMIN_TOKEN}` };

/** A change of the primary. */
export interface Switch {
  /** When the proxies began to lead to the new one. */
  at: number;
  /** How long it was from then until every instance had acknowledged a write. */
  recoveryMs: number;
  /** With an asynchronous standby, the last position that it had, and how many events it lacked. */
  loss?: { after: number; events: number };
  /** How many live feeds lasted through it, and what they got wrong. */
  feeds: { open: number; stale: string[] };
}

export type Cluster = Awaited<ReturnType<typeof createCluster>>;

/** A primary and a standby of the run's own, and three instances that are not started yet. */
export async function createCluster(sabotage?: string) {
  const folder = await mkdtemp(join(tmpdir(), 'rollbook-faults-'));
  const cli = sabotage ? await sabotagedCopy(sabotage, folder) : undefined;
  const database = await startReplicated();
  const env = {
    ADMIN_TOKEN,
    DATA_DIR: folder,
    MASTER_KEY: 'a-master-key-for-the-fault-run',
    LOG_LEVEL: 'warn',
    MAX_COURSES_PER_STUDENT: String(COURSE_LIMIT),
    SEAT_OFFER_SECONDS: '1',
    WRITER_HOLD_LIMIT_MS: String(HOLD_LIMIT_MS),
    CONSUMER_LEASE_MS: String(HOLD_LIMIT_MS),
  };
  const proxies = await Promise.all([1, 2, 3].map(() => startProxy(database.primary.url)));
  const instances = proxies.map((proxy) => new Instance(proxy, { env, cli, cwd: folder }));
  const serving = () => instances.filter(({ url }) => url);

  return {
    folder,
    database,
    instances,
    serving,
    /** By an instance's URL, when the last request that it acknowledged was sent. */
    acknowledged: new Map<string, number>(),
    switches: [] as Switch[],
    query: database.query,
    async admin(method: string, path: string): Promise<any> {
      const options = { method, headers: HEADERS, signal: AbortSignal.timeout(30_000) };
      return (await fetch(`${serving()[0]?.url}/admin${path}`, options)).json();
    },
    async stop() {
      await Promise.all(instances.map((instance) => instance.stop()));
      await database.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
