import type { DataSource } from 'typeorm';
import { inOrder, type Pending } from '../../database/in-order.js';
import { activeScope, type HostTransaction, runInScope } from '../../database/transaction-scope.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventRecord } from '../../events/event-record.js';
import { reactionContext, replaceContext } from '../../kernel/message-context.js';
import type { Tenancy } from '../../kernel/tenancy.js';
import type { EventLog, Head } from '../../store/reads/event-log.js';
import type { AppendedEvent } from '../../store/writer/write.js';
import {
  type Participant,
  TryAgain,
  type WriterTransaction,
  type WritingHost,
} from '../../store/writer/participant.js';
import type { Checkpoints } from '../checkpoints/checkpoints.js';
import { ProjectionBatch } from '../projectors/projection-batch.js';
import {
  type BatchContext,
  batchContextOf,
  EventContext,
  type InlineContext,
} from '../projectors/projection-context.js';
import type { Projection } from '../projectors/projection.js';
import { RowBatch } from '../rows/row-batch.js';

/** The writer catches up an inline projector that is at most this far behind. */
export const CATCH_UP_LIMIT = 1_000;

export interface InlineHandler {
  handle(event: object, context: InlineContext): unknown;
}

export interface InlineParts {
  readonly dataSource: DataSource;
  readonly tenancy: Tenancy;
  readonly log: EventLog;
  readonly checkpoints: Checkpoints;
  readonly stuck: Set<string>;
  readonly projections: readonly Projection[];
  readonly handlers: ReadonlyMap<string, readonly InlineHandler[]>;
}

/** Runs inline projectors, then inline handlers, for each event of one writer transaction. */
export class InlineStage implements Participant {
  private readonly rows: RowBatch;
  /** The transaction as projectors find it, who may not append, and as handlers do, who may. */
  private readonly projectorHost: HostTransaction;
  private readonly handlerHost: WritingHost;
  /** The projectors that are level with the log. The others are left to the background. */
  private readonly batches: ProjectionBatch[] = [];
  private positions: Map<string, number> | undefined;
  private handlerContext: BatchContext | undefined;
  /** How many of the transaction's events have had their inline code. */
  private done = 0;
  private lastRun: Promise<unknown> = Promise.resolve();
  private userWritesSeen = 0;

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly parts: InlineParts,
  ) {
    this.rows = new RowBatch(transaction.tx, parts.dataSource, parts.tenancy);
    this.projectorHost = {
      tx: transaction.tx,
      fail: (error) => transaction.fail(error),
      beforeStatement: (mayWrite, text) => {
        if (mayWrite) this.userWritesSeen++;
        transaction.beforeStatement(mayWrite, text);
        this.rows.beforeStatement(mayWrite);
      },
    };
    this.handlerHost = { ...this.projectorHost, writerTransaction: transaction };
  }

  read(_writes: unknown, head: Promise<Head>): Pending {
    const isNeeded = !this.positions && this.parts.projections.length > 0;
    return isNeeded ? this.levelProjectors(head) : undefined;
  }

  write(isLast: boolean): Pending {
    // Inline code that appends is itself awaited by the run that will reach its events.
    if (!isLast && activeScope(this.parts.dataSource)?.inline) return undefined;
    const run = this.lastRun.then(async () => {
      await this.runInlineCode();
      if (isLast) await this.finish();
      else this.rows.flush();
    });
    this.lastRun = run.catch((error: unknown) => this.transaction.fail(error));
    return run;
  }

  private async runInlineCode(): Promise<void> {
    const { transaction } = this;
    const { events, running } = transaction;
    do {
      while (this.done < events.length) {
        this.distrustRowsAfterUserWrites();
        const { caller } = events[this.done] as AppendedEvent;
        transaction.running = running ?? { caller, since: performance.now() };
        const pending = this.runFor(this.done++);
        if (pending) await pending;
      }
      transaction.running = running;
      // Inline code may have started a write without waiting for it.
      await transaction.joinersDone();
    } while (this.done < events.length);
  }

  /** The work of `transactional` runs between the steps, and may have changed any row. */
  private distrustRowsAfterUserWrites(): void {
    if (this.userWritesSeen === this.transaction.userWrites) return;
    this.userWritesSeen = this.transaction.userWrites;
    this.rows.beforeStatement(true);
  }

  private runFor(index: number): Pending {
    const { record, caller } = this.transaction.events[index] as AppendedEvent;
    this.rows.moveTo(this.transaction.records, index);
    const run = (): Pending => {
      const projected = runInScope(this.projectorHost, true, () =>
        inOrder(this.batches, (batch) => batch.apply(record)),
      );
      const handlers = this.parts.handlers.get(record.type);
      if (!handlers) return projected;
      const handle = (): Pending => this.handle(handlers, record);
      return projected ? Promise.resolve(projected).then(handle) : handle();
    };
    return caller.resource.runInAsyncScope(() =>
      replaceContext(reactionContext(record, caller.context), run),
    );
  }

  private handle(handlers: readonly InlineHandler[], record: EventRecord): Pending {
    const { handlerHost, parts, rows } = this;
    this.handlerContext ??= batchContextOf(handlerHost, parts.dataSource, rows, 'live');
    const context = new EventContext(this.handlerContext, record);
    return runInScope(handlerHost, true, () =>
      inOrder(handlers, (handler) => handler.handle(record.event, context)),
    );
  }

  private async finish(): Promise<void> {
    const { tx, head } = this.transaction;
    this.distrustRowsAfterUserWrites();
    await runInScope(this.projectorHost, true, async () => {
      for (const batch of this.batches) await batch.commit();
    });
    this.rows.flush();
    const moved = this.batches
      .map(({ projection }) => projection.id)
      .filter((id) => this.positions?.get(id) !== head.position);
    if (moved.length > 0) this.parts.checkpoints.moveAll(tx, moved, head.position);
  }

  private async levelProjectors(reading: Promise<Head>): Promise<void> {
    const { projections, checkpoints, stuck } = this.parts;
    const { tx } = this.transaction;
    const ids = projections.map(({ id }) => id);
    this.positions = await checkpoints.lockActive(tx, ids);
    const head = await reading;
    for (const projection of projections) {
      const position = this.positions.get(projection.id);
      if (position === undefined) continue;
      const lag = head.position - position;
      if (lag > (stuck.has(projection.id) ? 0 : CATCH_UP_LIMIT)) continue;
      const batch = new ProjectionBatch(projection, this.projectorHost, this.rows);
      this.batches.push(batch);
      this.transaction.undoSteps.push(() => batch.rollback());
      if (lag > 0) await this.catchUp(batch, position, head.position);
    }
  }

  /** Applies what a release without this projector wrote. A failure here is no command's fault. */
  private async catchUp(batch: ProjectionBatch, after: number, last: number): Promise<void> {
    const { tx } = this.transaction;
    const { id, types } = batch.projection;
    try {
      const { log } = this.parts;
      for (let reached = after; reached < last;) {
        const page = await log.page(tx, reached, last, types);
        const events = (await log.keys.open(tx, page.events)).map(decodeEvent);
        await runInScope(this.projectorHost, true, async () => {
          for (const [index, record] of events.entries()) {
            this.rows.moveTo(events, index);
            await batch.apply(record);
          }
        });
        this.rows.flush();
        reached = page.last;
      }
      // Its answer shows whether the flush went through.
      await tx.query('SELECT');
    } catch (error) {
      if (tx.lostConnection) throw error;
      this.parts.stuck.add(id);
      throw new TryAgain();
    }
  }
}
