import type { DataSource } from 'typeorm';
import { inOrder, type Pending } from '../../database/in-order.js';
import { runInScope } from '../../database/transaction-scope.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventRecord } from '../../events/event-record.js';
import type { EventLog, Head } from '../../store/reads/event-log.js';
import {
  type Participant,
  TryAgain,
  type WriterTransaction,
} from '../../store/writer/writer-extensions.js';
import type { Checkpoints } from '../checkpoints/checkpoints.js';
import type { Projection } from '../projectors/projection.js';
import { ProjectionBatch } from '../projectors/projection-batch.js';
import {
  type BatchContext,
  batchContextOf,
  EventContext,
  type InlineContext,
} from '../projectors/projection-context.js';
import { RowBatch } from '../rows/row-batch.js';

/** The writer catches up an inline projector that is at most this far behind. */
export const CATCH_UP_LIMIT = 1_000;

export interface InlineHandler {
  handle(event: object, context: InlineContext): unknown;
}

interface InlineParts {
  readonly dataSource: DataSource;
  readonly log: EventLog;
  readonly checkpoints: Checkpoints;
  readonly stuck: Set<string>;
  readonly projections: readonly Projection[];
  readonly handlers: ReadonlyMap<string, readonly InlineHandler[]>;
}

/** Runs inline projectors, then inline handlers, for each event of one writer transaction. */
export class InlineStage implements Participant {
  private readonly rows: RowBatch;
  /** The projectors that are level with the log. The others are left to the background. */
  private readonly batches: ProjectionBatch[] = [];
  private positions: Map<string, number> | undefined;
  private handlerContext: BatchContext | undefined;

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly parts: InlineParts,
  ) {
    this.rows = new RowBatch(transaction.tx, parts.dataSource);
  }

  async read(): Promise<void> {
    const { projections, checkpoints } = this.parts;
    if (this.positions || projections.length === 0) return;
    const ids = projections.map(({ id }) => id);
    this.positions = await checkpoints.lockActive(this.transaction.tx, ids);
  }

  async start(head: Head): Promise<void> {
    for (const projection of this.parts.projections) {
      const position = this.positions?.get(projection.id);
      if (position === undefined) continue;
      const lag = head.position - position;
      if (lag > (this.parts.stuck.has(projection.id) ? 0 : CATCH_UP_LIMIT)) continue;
      const batch = new ProjectionBatch(projection, this.transaction, this.rows);
      this.batches.push(batch);
      if (lag > 0) await this.catchUp(batch, position, head.position);
    }
  }

  react(events: readonly EventRecord[], index: number): Pending {
    const record = events[index] as EventRecord;
    const { transaction, parts, rows } = this;
    rows.moveTo(events, index);
    const projected = this.runWithoutAppends(() =>
      inOrder(this.batches, (batch) => batch.apply(record)),
    );
    const handlers = parts.handlers.get(record.type);
    if (!handlers) return projected;
    this.handlerContext ??= batchContextOf(transaction, parts.dataSource, rows, 'live');
    const context = new EventContext(this.handlerContext, record);
    const handle = (): Pending =>
      inOrder(handlers, (handler) => handler.handle(record.event, context));
    return projected ? Promise.resolve(projected).then(handle) : handle();
  }

  beforeStatement(mayWrite: boolean): void {
    this.rows.beforeStatement(mayWrite);
  }

  async finish(head: Head): Promise<void> {
    await this.runWithoutAppends(async () => {
      for (const batch of this.batches) await batch.commit();
    });
    this.rows.flush();
    const moved = this.batches
      .map(({ projection }) => projection.id)
      .filter((id) => this.positions?.get(id) !== head.position);
    if (moved.length > 0) this.parts.checkpoints.moveAll(this.transaction.tx, moved, head.position);
  }

  async abort(): Promise<void> {
    for (const batch of this.batches) await batch.rollback();
  }

  /** Applies what a release without this projector wrote. A failure here is no command's fault. */
  private async catchUp(batch: ProjectionBatch, after: number, last: number): Promise<void> {
    const { tx } = this.transaction;
    const { id, types } = batch.projection;
    try {
      const { log } = this.parts;
      const found = await log.range(tx, after, last, types);
      const events = (await log.keys.open(tx, found)).map(decodeEvent);
      await this.runWithoutAppends(async () => {
        for (const [index, record] of events.entries()) {
          this.rows.moveTo(events, index);
          await batch.apply(record);
        }
      });
      this.rows.flush();
      // Its answer shows whether the flush went through.
      await tx.script('SELECT');
    } catch (error) {
      if (tx.lostConnection) throw error;
      this.parts.stuck.add(id);
      throw new TryAgain();
    }
  }

  /** Repositories still find the transaction, but the writer does not know it as its own. */
  private runWithoutAppends<Result>(work: () => Result): Result {
    const { transaction } = this;
    return runInScope(
      {
        tx: transaction.tx,
        beforeStatement: (mayWrite) => this.beforeStatement(mayWrite),
        fail: (error) => transaction.fail(error),
      },
      true,
      work,
    );
  }
}
