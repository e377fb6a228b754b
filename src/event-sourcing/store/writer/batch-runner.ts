import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { isConnectionFailure, isDeadlock } from '../../database/sql-errors.js';
import { HeldTooLong, OutcomeUnknown, StoreUnavailable } from '../../kernel/failures.js';
import { DomainError } from '../../kernel/refusals.js';
import { type Committed, Committer } from './committer.js';
import type { Caller, Entry, Outcome } from './entry.js';
import { HistoryReader } from './history-reader.js';
import { LongHistory, type WriteTransaction } from './write-transaction.js';
import { TryAgain, WriterExtensions } from './writer-extensions.js';

interface Waiting {
  readonly caller: Caller;
  readonly queuedAt: number;
  readonly settle: (outcome: Outcome) => void;
}

export interface QueuedEntry extends Waiting, Entry {}

/** A `transactional` call: it has a transaction to itself. */
export interface QueuedWork extends Waiting {
  readonly work: (transaction: WriteTransaction) => Promise<unknown>;
}

/** The pauses before a transaction that certainly did not commit is tried again. */
const RETRY_PAUSES_MS = [0, 20, 100];

/** Gives every write its outcome, and only after the transaction that it rests on has committed. */
@Injectable()
export class BatchRunner {
  private readonly logger = new Logger('Writer');

  constructor(
    private readonly committer: Committer,
    private readonly reader: HistoryReader,
    private readonly extensions: WriterExtensions,
  ) {}

  async runBatch(entries: readonly QueuedEntry[], mayRecordRefusal = true): Promise<void> {
    if (entries.length === 0) return;
    let latest: WriteTransaction | undefined;
    let warmed = false;
    const attempt = async (): Promise<Committed<Outcome[]>> => {
      latest = undefined;
      try {
        return await this.committer.commit((begun) => (latest = begun).step(entries, warmed));
      } catch (error) {
        if (!(error instanceof LongHistory)) throw error;
        await this.reader.warm(entries);
        warmed = true;
        return attempt();
      }
    };
    // An error of inline code may look like an outage: it can come from a socket of its own.
    const isOwn = (): boolean => latest?.culprit !== undefined && !latest.tx.lostConnection;
    const mayRepeat = (error: unknown): boolean => isDeadlock(error) || !isOwn();
    try {
      this.announce(entries, await withRetries(attempt, mayRepeat));
    } catch (error) {
      if (entries.length === 1 || (spoilsAll(error) && !isOwn())) {
        return this.reject(entries, isOwn() ? error : explained(error), mayRecordRefusal);
      }
      for (const part of split(entries, latest?.culprit)) await this.runBatch(part);
    }
  }

  async runAlone(queued: QueuedWork): Promise<void> {
    const { caller, work } = queued;
    let working: WriteTransaction | undefined;
    const run = async (transaction: WriteTransaction): Promise<Outcome[]> => {
      let outcome = await transaction.admit(caller);
      if (!outcome) {
        working = transaction;
        outcome = { ok: true, value: await work(transaction) };
      }
      await transaction.conclude(caller, outcome);
      return [outcome];
    };
    try {
      const attempt = (): Promise<Committed<Outcome[]>> => this.committer.commit(run);
      this.announce([queued], await withRetries(attempt, () => !working));
    } catch (error) {
      const isOwn = working && !working.tx.lostConnection;
      await this.reject([queued], isOwn ? error : explained(error), true);
    }
  }

  private async reject(all: readonly Waiting[], error: unknown, mayRecord: boolean): Promise<void> {
    for (const waiting of all) {
      if (mayRecord && error instanceof DomainError && waiting.caller.context.claims) {
        // The rollback took the claim's bookkeeping with it, such as a lane's cursor.
        const decide = (): never => {
          throw error;
        };
        const { caller, queuedAt, settle } = waiting;
        await this.runBatch([{ caller, queuedAt, settle, reductions: [], decide }], false);
      } else {
        waiting.settle({ ok: false, error });
      }
    }
  }

  private announce(all: readonly Waiting[], { result, ...commit }: Committed<Outcome[]>): void {
    all.forEach((waiting, index) => waiting.settle(result[index] as Outcome));
    for (const listener of this.extensions.afterCommit) {
      try {
        listener({ ...commit, writes: all.length });
      } catch (error) {
        this.logger.error(error);
      }
    }
  }
}

async function withRetries<T>(
  attempt: () => Promise<T>,
  mayRepeat: (error: unknown) => boolean,
): Promise<T> {
  for (let retries = 0; ;) {
    try {
      return await attempt();
    } catch (error) {
      if (!mayRepeat(error)) throw error;
      if (error instanceof TryAgain) continue;
      const pause = RETRY_PAUSES_MS[retries++];
      if (pause === undefined || !(isConnectionFailure(error) || isDeadlock(error))) throw error;
      await sleep(pause);
    }
  }
}

function explained(cause: unknown): unknown {
  return isConnectionFailure(cause)
    ? new StoreUnavailable('The database cannot be reached.', { cause })
    : cause;
}

/** Whether the error is no entry's fault, so that splitting the batch would not help. */
function spoilsAll(error: unknown): boolean {
  return (
    isConnectionFailure(error) ||
    error instanceof OutcomeUnknown ||
    (error instanceof StoreUnavailable && !(error instanceof HeldTooLong))
  );
}

/** Parts in the same order: around the suspect if there is one, else halves. */
function split(entries: readonly QueuedEntry[], suspect: Caller | undefined): QueuedEntry[][] {
  const index = entries.findIndex(({ caller }) => caller === suspect);
  const [start, end] = index < 0 ? [0, entries.length >> 1] : [index, index + 1];
  return [entries.slice(0, start), entries.slice(start, end), entries.slice(end)];
}
