import { Logger } from '@nestjs/common';
import { inOrder, type Pending } from '../../database/in-order.js';
import type { HostTransaction } from '../../database/transaction-scope.js';
import type { EventRecord } from '../../events/event-record.js';
import { internalContext, runInContext } from '../../kernel/message-context.js';
import type { RowBatch } from '../rows/row-batch.js';
import type { Projection } from './projection.js';
import {
  type BatchContext,
  batchContextOf,
  EventContext,
  type ProjectionContext,
} from './projection-context.js';

type Methods = Record<string | symbol, (event: object, context: ProjectionContext) => unknown>;

/** An `@On` method runs in its event's tenant. The hooks of a batch run in none, since it has many. */
function inTenant<T>(tenant: string | undefined, work: () => T): T {
  return internalContext().tenant === tenant ? work() : runInContext({ tenant }, work);
}

/** One projector in one transaction, inline or in the background. */
export class ProjectionBatch {
  readonly context: BatchContext;
  wantsCommit = false;
  private begun = false;

  constructor(
    readonly projection: Projection,
    transaction: HostTransaction,
    rows: RowBatch,
  ) {
    const { tables, target, assertOwns } = projection;
    this.context = batchContextOf(transaction, tables.view, rows, target, assertOwns);
  }

  /** Does nothing for an event that the projector has no method for. */
  apply(record: EventRecord): Pending {
    const { projector, methods } = this.projection;
    const keys = methods.keysFor(record.type);
    if (keys.length === 0) return undefined;
    if (!this.begun) {
      this.begun = true;
      return Promise.resolve(inTenant(undefined, () => projector.beginBatch?.(this.context))).then(
        () => this.apply(record),
      );
    }
    const context = new EventContext(this.context, record, this.commitEarly);
    return inTenant(record.tenant, () =>
      inOrder(keys, (key) => (projector as Methods)[key]?.(record.event, context)),
    );
  }

  async commit(): Promise<void> {
    if (this.begun)
      await inTenant(undefined, () => this.projection.projector.commitBatch?.(this.context));
  }

  async rollback(): Promise<void> {
    if (!this.begun) return;
    this.begun = false;
    try {
      await this.projection.projector.rollbackBatch?.();
    } catch (error) {
      new Logger(this.projection.name).error(error);
    }
  }

  private readonly commitEarly = (): void => {
    this.wantsCommit = true;
  };
}
