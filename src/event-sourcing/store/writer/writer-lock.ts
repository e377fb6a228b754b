import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { isLockTimeout } from '../../database/sql-errors.js';
import { localSetting, type Queryable } from '../../database/statements.js';
import type { Beginning, Transaction } from '../../database/transaction.js';
import { StoreUnavailable } from '../../kernel/failures.js';

const UNLIMITED_IDLE_MS = 300_000;

/** The store's one advisory lock. Who holds it may append, so commit order is position order. */
@Injectable()
export class WriterLock {
  private readonly logger = new Logger(WriterLock.name);
  private readonly key: string;
  private readonly takeLock: string;
  /** A waiter looks for a frozen holder this often. */
  private readonly patienceMs: number;
  /** A transaction may wait for the lock and then hold it; PostgreSQL knows only the sum. */
  private readonly limitMs: number;

  constructor(private readonly database: Database) {
    const { holdLimitMs } = database.options.writer;
    this.key = database.lockKey('writer');
    this.patienceMs = Math.min(1_000, Math.ceil(holdLimitMs / 4));
    this.limitMs = holdLimitMs + this.patienceMs;
    // No condition is ever true. CASE is how SQL promises to evaluate expressions in order.
    this.takeLock = `CASE WHEN ${localSetting('lock_timeout', this.patienceMs)} IS NULL THEN NULL
      WHEN pg_advisory_xact_lock(${this.key}) IS NULL THEN NULL
      ELSE ${localSetting('lock_timeout', null)} END`;
  }

  /**
   * Runs `work` in a transaction that holds the lock, and commits. The work starts before the lock
   * is granted, so that its first statements can share the lock's round trip; they still run after
   * it, on a snapshot of their own. Until `tx.begun` resolves the work may do nothing but read,
   * since it is started again when the lock was not granted.
   */
  async hold<T>(work: (tx: Transaction) => Promise<T>, within?: Beginning['within']): Promise<T> {
    const deadline = performance.now() + this.database.options.writer.waitLimitMs;
    const limits = { limitMs: this.limitMs, expressions: [this.takeLock], separate: true, within };
    for (;;) {
      let wasBusy = false;
      try {
        return await this.database.limitedTransaction((tx) => {
          tx.begun.catch((error: unknown) => (wasBusy = isLockTimeout(error)));
          return work(tx);
        }, limits);
      } catch (error) {
        if (!wasBusy) throw error;
      }
      await this.evictFrozenHolder(this.key, within);
      if (performance.now() > deadline) throw this.notFree();
    }
  }

  /** Like `hold`, for work that starts once the lock is granted. */
  exclusively<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.hold((tx) => tx.begun.then(() => work(tx)));
  }

  /**
   * Like `exclusively` for work of any length. It holds the lock in shared mode, which keeps writers
   * out just as well and is never evicted; a second lock keeps out others of its kind.
   */
  withoutLimit<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      await tx
        .script(
          `SET LOCAL idle_in_transaction_session_timeout = ${UNLIMITED_IDLE_MS};
           SET LOCAL statement_timeout = 0;
           SET LOCAL lock_timeout = ${this.database.options.writer.waitLimitMs};
           SELECT pg_advisory_xact_lock(${this.database.lockKey('long writer')});
           SELECT pg_advisory_xact_lock_shared(${this.key})`,
        )
        .catch((error: unknown) => {
          throw isLockTimeout(error) ? this.notFree() : error;
        });
      return work(tx);
    });
  }

  /**
   * Ends the backend that has held an advisory lock for longer than the hold limit. The server's
   * own timeout sees only an idle client, not one that froze in the middle of a message.
   */
  async evictFrozenHolder(key: string, within?: Beginning['within']): Promise<void> {
    const { limitMs } = this;
    const evict = (db: Queryable): Promise<{ pid: number }[]> =>
      db.query(
        `SELECT held.pid, pg_terminate_backend(held.pid)
       FROM pg_locks held JOIN pg_stat_activity holder USING (pid)
       WHERE held.locktype = 'advisory' AND held.granted AND held.mode = 'ExclusiveLock'
         AND held.objsubid = 1
         AND held.database = (SELECT oid FROM pg_database WHERE datname = current_database())
         AND (held.classid::bigint << 32 | held.objid::bigint) = $1
         AND holder.xact_start < clock_timestamp() - $2 * interval '1 millisecond'`,
        [key, limitMs],
      );
    // Transactions of the application that wait for the lock may have taken the whole pool.
    const evicted = within
      ? await this.database.limitedTransaction(evict, {
          within,
          expressions: ['pg_stat_clear_snapshot()'],
        })
      : await evict(this.database);
    for (const { pid } of evicted) {
      this.logger.warn(`Ended backend ${pid}, which had held a lock for over ${limitMs} ms.`);
    }
  }

  private notFree(): StoreUnavailable {
    const { waitLimitMs } = this.database.options.writer;
    return new StoreUnavailable(`The writer lock was not free within ${waitLimitMs} ms.`);
  }
}
