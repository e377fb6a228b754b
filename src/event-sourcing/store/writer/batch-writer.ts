import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { isConnectionFailure, isReadOnly } from '../../database/sql-errors.js';
import type { Beginning } from '../../database/transaction.js';
import { HeldTooLong, OutcomeUnknown } from '../../kernel/failures.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { EventLog } from '../reads/event-log.js';
import type { Outcome, QueuedWrite } from './write.js';
import { FoldCache } from './fold-cache.js';
import { HistoryReader } from './history-reader.js';
import { type WriterParts, WriteTransaction } from './write-transaction.js';
import { type Commit, WriterExtensions } from './writer-extensions.js';
import { WriterLock } from './writer-lock.js';

/** Writes that share a transaction. */
export interface Batch {
  readonly writes: QueuedWrite[];
  /** Moves the writes that have arrived since from the queue into `writes`. */
  readonly fill?: () => void;
  /** For a write in a transaction of the application's, which commits it later or not at all. */
  readonly outer?: {
    readonly connect: Beginning['within'];
    keep(transaction: WriteTransaction): void;
  };
  /** Whether histories of any length may be read under the lock. */
  mayReadLong?: boolean;
  /** That of the latest attempt, which tells why it failed. */
  transaction?: WriteTransaction;
}

const RECONNECT_PAUSE_MS = 100;

/** The path of every write, from the lock to the answer. */
@Injectable()
export class BatchWriter {
  private readonly logger = new Logger('Writer');
  private readonly parts: WriterParts;

  constructor(
    private readonly database: Database,
    private readonly lock: WriterLock,
    private readonly cache: FoldCache,
    options: ResolvedOptions,
    log: EventLog,
    reader: HistoryReader,
    extensions: WriterExtensions,
  ) {
    this.parts = { options, log, reader, extensions };
  }

  /** Commits a batch and answers its callers. If it throws, nobody has been answered. */
  async write(batch: Batch): Promise<void> {
    const { writes, outer, mayReadLong = outer !== undefined } = batch;
    const started = performance.now();
    let lockWaitMs = 0;
    /** Set once COMMIT may be on its way. */
    let outcomes: Outcome[] | undefined;
    batch.transaction = undefined;
    try {
      // 1. Lock.
      await this.lock.hold(async (tx) => {
        const locked = tx.begun.then(() => (lockWaitMs = performance.now() - started));
        locked.catch(() => undefined);
        // Where other processes write too, the lock takes a while, and what arrives meanwhile joins
        // the batch. A process that writes alone sends its reads right behind the lock instead.
        if (!this.cache.soleWriter) {
          await locked;
          batch.fill?.();
        }
        const transaction = new WriteTransaction(tx, this.parts, mayReadLong);
        batch.transaction = transaction;

        // 2. Read what has happened to the folds since the cache last saw them.
        const histories = await transaction.read(writes);

        // 3. Decide in order.
        const decided = await transaction.decide(writes, histories);

        // 4. Write: read models, kept replies and all else that commits with the events.
        await transaction.write();
        // A success with no event, such as a repeat under an idempotency key, rests on older rows.
        if (transaction.events.length === 0 && decided.some(({ ok }) => ok)) {
          this.database.awaitStandbyAtCommit(tx);
        }

        // 5. Commit, in the round trip of those writes. The lock is held until the flush is done.
        outcomes = decided;
        await tx.commit();
      }, outer?.connect);
    } catch (error) {
      await this.throwUnlessCommitted(batch.transaction, outcomes !== undefined && !outer, error);
    }

    // 6. Answer. A refusal waits for the commit too, since it may rest on an event of this batch.
    const transaction = batch.transaction as unknown as WriteTransaction;
    const { head, states, records, events } = transaction;
    writes.forEach((write, index) => write.settle(outcomes?.[index] as Outcome));
    if (outer) return outer.keep(transaction);
    this.cache.remember(head, states, records);
    this.announce({ events, head, lockWaitMs, writes: writes.length });
  }

  private async throwUnlessCommitted(
    transaction: WriteTransaction | undefined,
    wasCommitSent: boolean,
    error: unknown,
  ): Promise<void> {
    if (!transaction) throw error;
    if (wasCommitSent && leavesDoubt(error) && (await this.isInLog(transaction, error))) return;
    await this.undo(transaction, error);
    throw error;
  }

  /** Tells all who took part in a transaction that it did not commit. */
  async undo(transaction: WriteTransaction, error: unknown): Promise<void> {
    for (const undo of transaction.undoSteps) await undo();
    if (transaction.records.length > 0) {
      for (const listener of this.parts.extensions.afterRollback) {
        listener(transaction.records, error);
      }
    }
  }

  /** Looks under the lock: until the old backend has let go of it, its COMMIT may still arrive. */
  private async isInLog({ events, head }: WriteTransaction, cause: unknown): Promise<boolean> {
    const deadline = performance.now() + this.parts.options.writer.waitLimitMs;
    // With no event, nothing in the log tells whether the transaction's other writes are there.
    while (events.length > 0 && performance.now() < deadline) {
      try {
        const found = await this.lock.hold((tx) => {
          this.database.awaitStandbyAtCommit(tx);
          return this.parts.log.head(tx, head.position);
        });
        return found.idAtPosition === head.id;
      } catch {
        await sleep(RECONNECT_PAUSE_MS);
      }
    }
    throw new OutcomeUnknown({ cause });
  }

  announce(commit: Commit): void {
    for (const listener of this.parts.extensions.afterCommit) {
      try {
        listener(commit);
      } catch (error) {
        this.logger.error(error);
      }
    }
  }
}

/** Whether a transaction whose COMMIT ended with this error may have been committed all the same. */
function leavesDoubt(error: unknown): boolean {
  if (error instanceof HeldTooLong || error instanceof OutcomeUnknown) return true;
  return isConnectionFailure(error) && !isReadOnly(error);
}
