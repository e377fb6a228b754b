import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { isConnectionFailure } from '../../database/sql-errors.js';
import { HeldTooLong, OutcomeUnknown } from '../../kernel/failures.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { EventLog } from '../reads/event-log.js';
import { FoldCache } from './fold-cache.js';
import { HistoryReader } from './history-reader.js';
import { type WriterParts, WriteTransaction } from './write-transaction.js';
import { type Commit, WriterExtensions } from './writer-extensions.js';
import { WriterLock } from './writer-lock.js';

export interface Committed<T> extends Omit<Commit, 'writes'> {
  readonly result: T;
}

const RECONNECT_PAUSE_MS = 100;

/** Runs one transaction of the writer to a known end: committed, rolled back, or `OutcomeUnknown`. */
@Injectable()
export class Committer {
  private readonly parts: WriterParts;

  constructor(
    private readonly lock: WriterLock,
    private readonly cache: FoldCache,
    options: ResolvedOptions,
    log: EventLog,
    reader: HistoryReader,
    extensions: WriterExtensions,
  ) {
    this.parts = { options, log, reader, extensions };
  }

  async commit<T>(work: (transaction: WriteTransaction) => Promise<T>): Promise<Committed<T>> {
    const started = performance.now();
    let lockWaitMs = 0;
    let begun: WriteTransaction | undefined;
    /** Set once COMMIT may be on its way. */
    let sent: { transaction: WriteTransaction; result: T } | undefined;
    try {
      await this.lock.hold(async (tx) => {
        tx.begun.then(() => (lockWaitMs = performance.now() - started)).catch(() => undefined);
        const transaction = (begun = new WriteTransaction(tx, this.parts));
        const result = await work(transaction);
        await transaction.finish();
        sent = { transaction, result };
        await tx.commit();
      });
    } catch (error) {
      const replyLost = isConnectionFailure(error) || error instanceof HeldTooLong;
      if (!sent || !replyLost || !(await this.didCommit(sent.transaction, error))) {
        await begun?.abort();
        if (begun && begun.records.length > 0) {
          for (const listener of this.parts.extensions.afterRollback)
            listener(begun.records, error);
        }
        throw error;
      }
    }
    const { transaction, result } = sent as NonNullable<typeof sent>;
    this.cache.remember(transaction.head, transaction.states, transaction.records);
    return { result, events: transaction.events, head: transaction.head, lockWaitMs };
  }

  /** Looks under the lock: until the old backend has let go of it, its COMMIT may still arrive. */
  private async didCommit({ events, head }: WriteTransaction, cause: unknown): Promise<boolean> {
    const deadline = performance.now() + this.parts.options.writer.waitLimitMs;
    // With no event, nothing in the log tells whether the transaction's other writes are there.
    while (events.length > 0 && performance.now() < deadline) {
      try {
        const found = await this.lock.hold((tx) => this.parts.log.head(tx, head.position));
        return found.idAtPosition === head.id;
      } catch {
        await sleep(RECONNECT_PAUSE_MS);
      }
    }
    throw new OutcomeUnknown({ cause });
  }
}
