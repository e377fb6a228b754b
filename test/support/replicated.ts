import { queryOnce, startStandby } from './local-server.js';
import { type PrivateServer, startPrivateServer } from './postgres.js';
import { startProxy } from './proxy.js';
import { until } from './until.js';

export type Replicated = Awaited<ReturnType<typeof startReplicated>>;

const SETTINGS = {
  fsync: 'off',
  wal_keep_size: '1GB',
  wal_retrieve_retry_interval: '50ms',
  // Frequent checkpoints keep each crash recovery short.
  checkpoint_timeout: '30s',
};

async function configure({ url }: PrivateServer, name: string, value: string) {
  await queryOnce(url, `ALTER SYSTEM SET ${name} = '${value}'`);
  await queryOnce(url, 'SELECT pg_reload_conf()');
  await until(async () => (await queryOnce(url, `SHOW ${name}`))[0][name] === value);
}

/** A primary and a synchronous standby, which follows it through a proxy. */
export async function startReplicated() {
  let primary = await startPrivateServer(SETTINGS);
  let standby: PrivateServer | undefined;
  const former = new Set<PrivateServer>();
  const replication = await startProxy(primary.url);
  const query = (text: string, values?: unknown[]): Promise<any[]> =>
    queryOnce(primary.url, text, values);

  async function caughtUp() {
    const [{ lsn }] = await query('SELECT pg_current_wal_flush_lsn() AS lsn');
    const follows = `SELECT FROM pg_stat_replication WHERE sync_state = 'sync' AND flush_lsn >= $1`;
    await until(async () => (await query(follows, [lsn])).length > 0, 60_000);
  }

  const pair = {
    get primary() {
      return primary;
    },
    query,
    queryStandby: (text: string): Promise<any[]> => queryOnce(standby!.url, text),

    /** Stops the former primary. Resolves once a new standby has every commit, and will have. */
    async addStandby() {
      for (const server of former) await server.stop();
      former.clear();
      replication.pointAt(primary.url);
      pair.reconnectStandby();
      const primary_conninfo = `${replication.url}?application_name=standby`;
      standby = await startStandby(primary.url, { ...SETTINGS, primary_conninfo });
      await configure(primary, 'synchronous_standby_names', 'standby');
      // It is the checkpointer that tells the backends to wait from now on.
      await query('CHECKPOINT');
      await caughtUp();
    },

    /** The standby gets nothing more, and the primary does not notice. */
    isolateStandby: () => replication.silence(true),
    reconnectStandby() {
      replication.silence(false);
      replication.cutAll();
    },
    stopWaitingForStandby: () => configure(primary, 'synchronous_standby_names', ''),

    /** Gives how many commits were waiting for the standby. */
    async interruptWaits(how: 'cancel' | 'terminate') {
      const waiting = `SELECT pg_${how}_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'`;
      return (await query(waiting)).length;
    },

    /** The first step of a switchover: the primary stays up, takes no writes, and hands all over. */
    async demote() {
      await configure(primary, 'default_transaction_read_only', 'on');
      const [{ at }] = await query('SELECT now()::text AS at');
      const older = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE backend_type = 'client backend' AND xact_start < $1`;
      await until(async () => (await query(older, [at])).length === 0);
      await caughtUp();
    },

    /** Makes the standby the primary, with no standby of its own. The old one is left as it is. */
    async promote() {
      replication.cutAll();
      await pair.queryStandby('SELECT pg_promote()');
      former.add(primary);
      [primary, standby] = [standby!, undefined];
    },

    async stop() {
      for (const server of [primary, standby, ...former]) await server?.stop();
      await replication.stop();
    },
  };
  await pair.addStandby();
  return pair;
}
