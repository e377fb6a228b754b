import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  isConnectionFailure,
  isDeadlock,
  isLockTimeout,
  outageOf,
} from '../../database/sql-errors.js';
import { HeldTooLong, OutcomeUnknown, StoreUnavailable } from '../../kernel/failures.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { DomainError } from '../../kernel/refusals.js';
import { type Batch, BatchWriter } from './batch-writer.js';
import type { QueuedWrite } from './write.js';
import { HistoryReader, LongHistory } from './history-reader.js';
import { TryAgain } from './participant.js';

/** The pauses before a transaction that certainly did not commit is tried again. */
const RETRY_PAUSES_MS = [0, 20, 100];

/** Sees a batch through failures: it tries again, or splits it until the bad write fails alone. */
@Injectable()
export class BatchRecovery {
  constructor(
    private readonly writer: BatchWriter,
    private readonly reader: HistoryReader,
    private readonly options: ResolvedOptions,
  ) {}

  /** Gives every write of the batch its outcome. It never throws. */
  async run(batch: Batch, mayRecordRefusal = true): Promise<void> {
    const { writes } = batch;
    if (writes.length === 0) return;
    try {
      await this.writeWithRetries(batch);
    } catch (error) {
      const blamed = blamedIn(batch);
      if (writes.length === 1 || (!blamed && spoilsAll(error))) {
        const isOwn = blamed && (isConnectionFailure(error) || isLockTimeout(error));
        return this.reject(batch, isOwn ? error : explained(error), mayRecordRefusal);
      }
      // Each part of a batch may hang again, so splitting ends when the callers have waited enough.
      const waitedMs = performance.now() - (writes[0] as QueuedWrite).queuedAt;
      if (error instanceof HeldTooLong && waitedMs > this.options.writer.waitLimitMs) {
        return this.reject(batch, error, false);
      }
      const index = writes.findIndex(({ caller }) => caller === blamed?.caller);
      const [start, end] = index < 0 ? [0, writes.length >> 1] : [index, index + 1];
      await this.run({ writes: writes.slice(0, start) });
      // Code that used up most of the hold limit would stop all writers for as long a second time.
      const hasHung = index >= 0 && error instanceof HeldTooLong && blamed?.hasHung(error.limitMs);
      if (hasHung) await this.reject({ writes: writes.slice(start, end) }, error, false);
      else await this.run({ writes: writes.slice(start, end) });
      await this.run({ writes: writes.slice(end) });
    }
  }

  private async writeWithRetries(batch: Batch): Promise<void> {
    let mustWarmCache = false;
    for (let retries = 0; ;) {
      try {
        if (mustWarmCache) await this.reader.warmCache(batch.writes);
        if (mustWarmCache) batch.mayReadLong = true;
        mustWarmCache = false;
        return await this.writer.write(batch);
      } catch (error) {
        mustWarmCache ||= error instanceof LongHistory;
        if (error instanceof LongHistory || error instanceof TryAgain) continue;
        const pause = RETRY_PAUSES_MS[retries++];
        if (pause === undefined || !mayRepeat(batch, error)) throw error;
        await sleep(pause);
      }
    }
  }

  private async reject(
    { writes, outer }: Batch,
    error: unknown,
    mayRecord: boolean,
  ): Promise<void> {
    for (const { caller, queuedAt, settle } of writes) {
      if (mayRecord && error instanceof DomainError && caller.context.claims) {
        // The rollback took the claim's bookkeeping with it, such as a lane's cursor.
        const decide = (): never => {
          throw error;
        };
        await this.run({ writes: [{ caller, queuedAt, settle, folds: [], decide }], outer }, false);
      } else {
        settle({ ok: false, error });
      }
    }
  }
}

/** An error of the application's code may look like an outage: it can come from a socket of its own. */
function blamedIn({
  transaction,
}: Batch): { caller: QueuedWrite['caller']; hasHung(limitMs: number): boolean } | undefined {
  if (!transaction?.running || transaction.tx.lostConnection) return undefined;
  const ranMs = performance.now() - transaction.running.since;
  return { caller: transaction.running.caller, hasHung: (limitMs) => ranMs > limitMs / 2 };
}

function mayRepeat(batch: Batch, error: unknown): boolean {
  // A decision is pure, but the work of `transactional` must not run twice.
  if (batch.writes[0]?.work && batch.transaction?.running) return false;
  return isDeadlock(error) || (isConnectionFailure(error) && !blamedIn(batch));
}

/** Whether the error is no write's fault, so that splitting the batch would not help. */
function spoilsAll(error: unknown): boolean {
  return (
    outageOf(error) !== undefined ||
    error instanceof OutcomeUnknown ||
    (error instanceof StoreUnavailable && !(error instanceof HeldTooLong))
  );
}

function explained(cause: unknown): unknown {
  const outage = outageOf(cause);
  return outage ? new StoreUnavailable(outage, { cause }) : cause;
}
