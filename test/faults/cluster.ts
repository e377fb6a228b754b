import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { queryOnce, startPrivateServer } from '../support/postgres.js';
import { startProxy } from '../support/proxy.js';
import { Instance } from './instance.js';
import { sabotagedCopy } from './sabotage.js';

export const HOLD_LIMIT_MS = 1500;
export const COURSE_LIMIT = 3;
const ADMIN_TOKEN = 'a-token-for-the-fault-run';
export const HEADERS = { Authorization: `Bearer ${ADMIN_TOKEN}` };

export type Cluster = Awaited<ReturnType<typeof createCluster>>;

/** A PostgreSQL server of the run's own, and three instances that are not started yet. */
export async function createCluster(sabotage?: string) {
  const folder = await mkdtemp(join(tmpdir(), 'rollbook-faults-'));
  const cli = sabotage ? await sabotagedCopy(sabotage, folder) : undefined;
  // Frequent checkpoints keep each crash recovery short.
  const server = await startPrivateServer({ checkpoint_timeout: '30s' });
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
  const proxies = await Promise.all([1, 2, 3].map(() => startProxy(server.url)));
  const instances = proxies.map((proxy) => new Instance(proxy, { env, cli, cwd: folder }));
  const serving = () => instances.filter(({ url }) => url);

  return {
    folder,
    server,
    instances,
    serving,
    restarting: false,
    query: (text: string): Promise<any[]> => queryOnce(server.url, text),
    async admin(method: string, path: string): Promise<any> {
      const options = { method, headers: HEADERS, signal: AbortSignal.timeout(30_000) };
      return (await fetch(`${serving()[0]?.url}/admin${path}`, options)).json();
    },
    async stop() {
      await Promise.all(instances.map((instance) => instance.stop()));
      await server.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
