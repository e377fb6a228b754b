import type { Pool, PoolClient } from 'pg';
import type { DataSource } from 'typeorm';
import { isReadOnly } from '../sql-errors.js';

/** A server that stays read-only would otherwise cost every read a new connection. */
const RENEWAL_PAUSE_MS = 1_000;

/** The private parts of pg-pool. It drops a client that is not `_queryable` when that is released. */
interface PoolParts {
  readonly _clients: PoolClient[];
  readonly _idle: { client: PoolClient }[];
  _remove(client: PoolClient): void;
}

const watches = new WeakMap<Pool, PoolWatch>();
const interruptedWaits = new WeakSet<PoolClient>();

/**
 * Whether the server has stopped waiting for its synchronous standby since this was last asked.
 * It then reports the commit as a success, and tells the difference only in a warning.
 */
export function takeInterruptedWait(client: PoolClient): boolean {
  return interruptedWaits.delete(client);
}

/** Listens to the connections of a DataSource's pool, whoever uses them. */
export class PoolWatch {
  /** Called at each renewal, for those who never release their connection. */
  readonly onRenewal = new Set<() => void>();
  /** Each connection's number, in the order of their opening. */
  private readonly numbers = new WeakMap<PoolClient, number>();
  private opened = 0;
  private openedWhenPrimaryAnswered = 0;
  private readonly retired = new WeakSet<PoolClient>();
  private renewedAt = -Infinity;

  private constructor(private readonly pool: Pool) {
    pool.on('acquire', (client) => {
      interruptedWaits.delete(client);
      if (!this.numbers.has(client)) this.listenTo(client);
    });
    pool.on('release', (_error, client) => {
      if (this.retired.has(client)) Object.assign(client, { _queryable: false });
    });
  }

  /** Gives nothing for a DataSource that is not initialised. */
  static of(dataSource: DataSource): PoolWatch | undefined {
    const { master } = dataSource.driver as { master?: Pool };
    if (master && !watches.has(master)) watches.set(master, new PoolWatch(master));
    return master && watches.get(master);
  }

  /**
   * Replaces every connection, each as soon as nobody uses it. After a switchover the old ones still
   * lead to the former primary, and reads can keep them from ever timing out.
   */
  renew(): void {
    if (performance.now() - this.renewedAt < RENEWAL_PAUSE_MS) return;
    this.renewedAt = performance.now();
    const pool = this.pool as unknown as PoolParts;
    for (const client of pool._clients) this.retired.add(client);
    for (const { client } of [...pool._idle]) pool._remove(client);
    for (const listener of this.onRenewal) listener();
  }

  /** Like `renew`, and this connection goes also if the last renewal was a moment ago. */
  retire(client: PoolClient): void {
    this.retired.add(client);
    this.renew();
  }

  /** Takes note of whether the server that has just answered on some connection was read-only. */
  noteServer(readOnly: boolean): void {
    if (readOnly) this.renew();
    else this.openedWhenPrimaryAnswered = this.opened;
  }

  /** For a connection to a read-only server: whether the pool has also led to a primary in its time. */
  isLeftBehind(client: PoolClient): boolean {
    return (this.numbers.get(client) ?? 0) <= this.openedWhenPrimaryAnswered;
  }

  private listenTo(client: PoolClient): void {
    this.numbers.set(client, ++this.opened);
    // The pool stops listening for a client's errors as it hands the client out, and TypeORM starts
    // a tick later. An error in between, such as a shutdown notice that arrives with the greeting,
    // would end the process. With a listener, the next statement fails and the pool drops the client.
    client.on('error', () => undefined);
    // The text of the warning depends on the server's language; the name of its routine does not.
    client.on('notice', ({ routine }) => {
      if (routine === 'SyncRepWaitForLSN') interruptedWaits.add(client);
    });
    (client as Partial<PoolClient>).connection?.on('errorMessage', (error) => {
      if (isReadOnly(error)) this.retire(client);
    });
  }
}
