import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { isLockTimeout } from '../../database/sql-errors.js';
import { withTimeLimit } from '../../database/time-limit.js';
import { StoreUnavailable } from '../../kernel/failures.js';

/** A transaction held the writer lock or a checkpoint for longer than `holdLimitMs`. */
export class HeldTooLong extends StoreUnavailable {
  constructor(limitMs: number) {
    super(`A transaction was ended because it ran for more than ${limitMs} ms.`);
  }
}

const UNLIMITED_IDLE_MS = 300_000;

class LockBusy extends Error {}

/** Runs `work`, and ends the tx's transaction if it is still running after `limitMs`. */
export function withHoldLimit<T>(tx: Transaction, limitMs: number, work: Promise<T>): Promise<T> {
  return withTimeLimit(work, limitMs, () => {
    const error = new HeldTooLong(limitMs);
    tx.abandon(error);
    return error;
  });
}

/** The store's one advisory lock. Who holds it may append, so commit order is position order. */
@Injectable()
export class WriterLock {
  private readonly logger = new Logger(WriterLock.name);
  private readonly key: string;
  private readonly takeLock: string;
  /** A waiter looks for a frozen holder this often. */
  private readonly patienceMs: number;

  constructor(private readonly database: Database) {
    const { holdLimitMs } = database.options.writer;
    this.key = database.lockKey('writer');
    this.patienceMs = Math.min(1_000, Math.ceil(holdLimitMs / 4));
    this.takeLock = `SET LOCAL idle_in_transaction_session_timeout = ${holdLimitMs};
      SET LOCAL lock_timeout = ${this.patienceMs};
      SELECT pg_advisory_xact_lock(${this.key});
      SET LOCAL lock_timeout TO DEFAULT`;
  }

  /**
   * Runs `work` in a transaction that holds the lock. The work commits; if it does not, all is
   * rolled back. It starts before the lock is granted, so that its first statements share the
   * lock's round trip; they still run after it, on a snapshot of their own. Until `locked` resolves
   * it may do nothing but read, since it is started again when the lock was not granted.
   */
  async hold<T>(work: (tx: Transaction, locked: Promise<unknown>) => Promise<T>): Promise<T> {
    const { holdLimitMs, waitLimitMs } = this.database.options.writer;
    const deadline = performance.now() + waitLimitMs;
    for (;;) {
      try {
        return await this.attempt(work, holdLimitMs + this.patienceMs);
      } catch (error) {
        if (!(error instanceof LockBusy)) throw error;
      }
      await this.evictFrozenHolder(this.key);
      if (performance.now() > deadline) {
        throw new StoreUnavailable(`The writer lock was not free within ${waitLimitMs} ms.`);
      }
    }
  }

  /** Runs `work` under the lock and commits. */
  exclusively<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.hold(async (tx, locked) => {
      await locked;
      const result = await work(tx);
      await tx.commit();
      return result;
    });
  }

  /**
   * Like `exclusively` for work of any length. It holds the lock in shared mode, which keeps writers
   * out just as well and is never evicted; a second lock keeps out others of its kind.
   */
  withoutLimit<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const { waitLimitMs } = this.database.options.writer;
    return this.database.transaction(async (tx) => {
      await tx
        .script(
          `SET LOCAL idle_in_transaction_session_timeout = ${UNLIMITED_IDLE_MS};
           SET LOCAL statement_timeout = 0;
           SET LOCAL lock_timeout = ${waitLimitMs};
           SELECT pg_advisory_xact_lock(${this.database.lockKey('long writer')});
           SELECT pg_advisory_xact_lock_shared(${this.key})`,
        )
        .catch((error: unknown) => {
          if (!isLockTimeout(error)) throw error;
          throw new StoreUnavailable(`The writer lock was not free within ${waitLimitMs} ms.`);
        });
      return work(tx);
    });
  }

  /**
   * Ends the backend that has held an advisory lock for longer than the hold limit. The server's
   * own timeout sees only an idle client, not one that froze in the middle of a message.
   */
  async evictFrozenHolder(key: string): Promise<void> {
    const limitMs = this.database.options.writer.holdLimitMs + this.patienceMs;
    const evicted = await this.database.briefly((tx) =>
      tx.query<{ pid: number }>(
        `SELECT held.pid, pg_terminate_backend(held.pid)
       FROM pg_locks held JOIN pg_stat_activity holder USING (pid)
       WHERE held.locktype = 'advisory' AND held.granted AND held.mode = 'ExclusiveLock'
         AND held.objsubid = 1
         AND held.database = (SELECT oid FROM pg_database WHERE datname = current_database())
         AND (held.classid::bigint << 32 | held.objid::bigint) = $1
         AND holder.xact_start < clock_timestamp() - $2 * interval '1 millisecond'`,
        [key, limitMs],
      ),
    );
    for (const { pid } of evicted) {
      this.logger.warn(`Ended backend ${pid}, which had held a lock for over ${limitMs} ms.`);
    }
  }

  private async attempt<T>(
    work: (tx: Transaction, locked: Promise<unknown>) => Promise<T>,
    limitMs: number,
  ): Promise<T> {
    const tx = await this.database.open();
    let busy = false;
    const locked = tx.begin(this.takeLock);
    locked.catch((error: unknown) => (busy = isLockTimeout(error)));
    try {
      return await withHoldLimit(tx, limitMs, work(tx, locked));
    } catch (error) {
      throw busy ? new LockBusy() : error;
    } finally {
      await withHoldLimit(tx, limitMs, tx.close()).catch(() => undefined);
    }
  }
}
