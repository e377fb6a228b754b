import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Session } from '../../database/session.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { ErasureFence, OvertakenByErasure } from '../../privacy/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import { withHoldLimit } from '../../store/writer/writer-lock.js';
import { projectionSpan } from '../../tracing/spans.js';
import type { Phase } from '../checkpoints/checkpoint.js';
import { Checkpoints, type Progress } from '../checkpoints/checkpoints.js';
import type { Turn } from '../turn.js';
import type { Projection } from './projection.js';
import { ProjectorTransaction } from './projector-transaction.js';

interface TurnLimits {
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
  events?: StoredEvent[];
  /** The index of the event that was being applied. */
  at?: number;
  transaction?: ProjectorTransaction;
}

/** Projects one batch at a time outside the writer: rows and checkpoint in one transaction. */
@Injectable()
export class ProjectorRunner {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly checkpoints: Checkpoints,
    private readonly fence: ErasureFence,
  ) {}

  /** Commits one batch. When a batch fails, it commits the events before the one that is to blame. */
  async turn(projection: Projection, limits: TurnLimits = {}): Promise<Turn> {
    for (let most = Infinity; ;) {
      const attempt: Attempt = { most };
      try {
        const turn = await this.attempt(projection, attempt, limits.upTo ?? Infinity);
        if (!attempt.from) await this.checkpoints.evictFrozenHolder(projection.id);
        return turn;
      } catch (error) {
        await attempt.transaction?.batch.rollback();
        if (error instanceof OvertakenByErasure) return { result: 'blocked' };
        const { from, events, at, epoch = 0 } = attempt;
        if (!from || !events) throw error;
        if (events.length > 1) {
          // Rows are written late, so an error of SQL does not say which event caused it.
          most = at === undefined ? events.length >> 1 : Math.max(1, at);
          continue;
        }
        const { consumers } = this.database.options;
        const failure = { position: events[0]?.position, error, epoch };
        const policy = { ...consumers, maxAttempts: limits.maxAttempts ?? consumers.maxAttempts };
        await this.checkpoints.recordFailure(from, failure, policy);
        return { result: 'failed', error };
      }
    }
  }

  /** Runs `work` in a transaction that is ended if it outlasts the hold limit. The work commits. */
  async bounded<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const { holdLimitMs } = this.database.options.writer;
    const session = await this.database.open();
    try {
      void session.begin(`SET LOCAL idle_in_transaction_session_timeout = ${holdLimitMs}`);
      return await withHoldLimit(session, holdLimitMs, work(session));
    } finally {
      await withHoldLimit(session, holdLimitMs, session.close()).catch(() => undefined);
    }
  }

  /** Applies one batch after a checkpoint that `session` has claimed. Returns the new position. */
  async project(
    session: Session,
    projection: Projection,
    from: Progress,
    head: number,
    attempt: Attempt,
  ): Promise<number> {
    const end = Math.min(head, from.position + this.database.options.consumers.batchSize);
    const found = await this.log.range(session, from.position, end, projection.types);
    const wanted = found.filter(({ position }) => !from.skipped.includes(position));
    // After a failure, the next event is the suspect.
    attempt.events = wanted.slice(0, from.attempts > 0 ? 1 : attempt.most);
    const events = await this.log.keys.open(session, attempt.events);
    const transaction = (attempt.transaction = new ProjectorTransaction(session, projection));
    const { projector } = projection;
    const { batch } = transaction;
    let position = end;
    let phase: Phase = from.phase === 'new' ? 'booting' : from.phase;
    await transaction.run(async () => {
      if (from.phase === 'new') await projector.beforeReplay?.(batch.context);
      const applied = await projectionSpan(projection.name, events, () =>
        this.apply(transaction, events, attempt),
      );
      position = (wanted[applied]?.position ?? end + 1) - 1;
      await batch.commit();
      if (phase === 'booting' && position >= head) {
        phase = projection.start === 'once' ? 'finished' : 'active';
        await projector.afterReplay?.(batch.context);
      }
    });
    this.checkpoints.advance(session, projection.id, position, phase);
    if (attempt.epoch !== undefined && projection.tables.personal.length > 0) {
      await this.fence.pass(session, attempt.epoch);
    }
    return position;
  }

  private attempt(projection: Projection, attempt: Attempt, upTo: number): Promise<Turn> {
    return this.bounded(async (session): Promise<Turn> => {
      const [from, head] = await Promise.all([
        this.checkpoints.claim(session, projection.id),
        this.log.head(session),
      ]);
      attempt.from = from;
      attempt.epoch = head.epoch;
      if (!from || !mayRun(projection, from)) return { result: 'blocked' };
      const last = Math.max(from.position, Math.min(head.position, upTo));
      const position = await this.project(session, projection, from, last, attempt);
      await session.commit();
      return { result: 'moved', position, head: last };
    });
  }

  /** Returns how many events it applied. It stops early on request, or well before the hold limit. */
  private async apply(
    { rows, batch }: ProjectorTransaction,
    events: readonly StoredEvent[],
    attempt: Attempt,
  ): Promise<number> {
    const records: EventRecord[] = events.map((stored, index) => {
      attempt.at = index;
      return decodeEvent(stored);
    });
    const stopAt =
      performance.now() + Math.min(1_000, this.database.options.writer.holdLimitMs / 4);
    let applied = 0;
    for (const record of records) {
      attempt.at = applied;
      rows.moveTo(records, applied++);
      const pending = batch.apply(record);
      if (pending) await pending;
      if (batch.wantsCommit || performance.now() > stopAt) break;
    }
    attempt.at = undefined;
    return applied;
  }
}

function mayRun({ kind, live }: Projection, { halted, waitMs, phase }: Progress): boolean {
  if (halted || waitMs > 0) return false;
  // A copy follows the log until it is swapped in. An active inline projector is the writer's.
  return live ? true : phase !== 'finished' && !(kind === 'inline-projector' && phase === 'active');
}
