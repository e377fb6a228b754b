import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { Interrupted, Shutdown } from '../../kernel/shutdown.js';
import { ErasureFence, OvertakenByErasure } from '../../store/keys/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import type { BatchResult, Phase, Progress } from '../checkpoints/checkpoint.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { BatchApplication } from './batch-application.js';
import type { Projection } from './projection.js';
import { ProjectorTransaction } from './projector-transaction.js';

interface RunLimits {
  readonly maxAttempts?: number;
  /** Treat this position as the head. */
  readonly upTo?: number;
}

/** What an attempt had reached, for when it fails. */
export interface Attempt {
  /** The most events that it may take. */
  readonly most: number;
  from?: Progress;
  /** The store's, before anything was read. */
  epoch?: number;
  application?: BatchApplication;
}

/** Projects one batch at a time outside the writer: rows and checkpoint in one transaction. */
@Injectable()
export class ProjectorRunner {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly checkpoints: Checkpoints,
    private readonly fence: ErasureFence,
    private readonly shutdown: Shutdown,
  ) {}

  /** Commits one batch. When a batch fails, it commits the events before the one that is to blame. */
  async runBatch(projection: Projection, limits: RunLimits = {}): Promise<BatchResult> {
    for (let most = Infinity; ;) {
      const attempt: Attempt = { most };
      try {
        const outcome = await this.attempt(projection, attempt, limits.upTo ?? Infinity);
        if (!attempt.from) await this.checkpoints.evictFrozenHolder(projection.id);
        return outcome;
      } catch (error) {
        const { from, application } = attempt;
        await application?.transaction.batch.rollback();
        if (error instanceof OvertakenByErasure || error instanceof Interrupted) {
          return { result: 'blocked' };
        }
        if (!from || application?.taken === undefined) throw error;
        const { taken, at, firstPosition } = application;
        if (taken > 1) {
          // Rows are written late, so an error of SQL does not say which event caused it.
          most = at === undefined ? taken >> 1 : Math.max(1, at);
          continue;
        }
        const { consumers } = this.database.options;
        const failure = { position: firstPosition, error };
        const policy = { ...consumers, maxAttempts: limits.maxAttempts ?? consumers.maxAttempts };
        await this.checkpoints.recordFailure(from, failure, policy);
        return { result: 'failed', error };
      }
    }
  }

  /** Runs `work` in a transaction that is ended if it outlasts the hold limit. */
  bounded<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const limitMs = this.database.options.writer.holdLimitMs;
    return this.database.limitedTransaction(work, { limitMs, separate: true });
  }

  /** Applies one batch after a checkpoint that `tx` has claimed. Returns the new position. */
  async project(
    tx: Transaction,
    projection: Projection,
    from: Progress,
    head: number,
    attempt: Attempt,
  ): Promise<number> {
    const { consumers, writer } = this.database.options;
    const transaction = new ProjectorTransaction(tx, projection);
    const application = (attempt.application = new BatchApplication(this.log, transaction, {
      batchSize: consumers.batchSize,
      // After a failure, the next event is the suspect.
      mostEvents: from.attempts > 0 ? 1 : attempt.most,
      mostMs: Math.min(1_000, writer.holdLimitMs / 4),
    }));
    const { projector } = projection;
    const { batch } = transaction;
    const begin = (): unknown => from.phase === 'new' && projector.beforeReplay?.(batch.context);
    let { position } = from;
    let phase: Phase = from.phase === 'new' ? 'booting' : from.phase;
    await transaction.run(async () => {
      position = await application.run(from, head, begin);
      await batch.commit();
      if (phase === 'booting' && position >= head) {
        phase = projection.start === 'once' ? 'finished' : 'active';
        await projector.afterReplay?.(batch.context);
      }
    });
    this.checkpoints.advance(tx, projection.id, position, phase);
    if (attempt.epoch !== undefined && projection.tables.personal.length > 0) {
      await this.fence.pass(tx, attempt.epoch);
    }
    return position;
  }

  private attempt(projection: Projection, attempt: Attempt, upTo: number): Promise<BatchResult> {
    return this.bounded(async (tx): Promise<BatchResult> => {
      const from = (attempt.from = await this.checkpoints.claim(tx, projection.id));
      attempt.epoch = from?.epoch;
      if (!from || !mayRun(projection, from)) return { result: 'blocked' };
      const last = Math.max(from.position, Math.min(from.head, upTo));
      const position = await this.shutdown.limit(() =>
        this.project(tx, projection, from, last, attempt),
      );
      return { result: 'moved', position, head: last };
    });
  }
}

function mayRun({ kind, live }: Projection, { halted, retryInMs, phase }: Progress): boolean {
  if (halted || retryInMs > 0) return false;
  // A copy follows the log until it is swapped in. An active inline projector is the writer's.
  return live ? true : phase !== 'finished' && !(kind === 'inline-projector' && phase === 'active');
}
