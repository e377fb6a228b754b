import { Logger } from '@nestjs/common';
import type { HostTransaction } from '../../database/transaction-scope.js';
import type { EventRecord } from '../../events/event-record.js';
import type { RowBatch } from '../rows/row-batch.js';
import type { Projection } from './projection.js';
import {
  type BatchContext,
  batchContextOf,
  extend,
  type ProjectionContext,
} from './projection-context.js';

type Methods = Record<string | symbol, (event: object, context: ProjectionContext) => unknown>;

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

  handles(record: EventRecord): boolean {
    return this.projection.methods.keysFor(record.type).length > 0;
  }

  async apply(record: EventRecord): Promise<void> {
    const { projector, methods } = this.projection;
    if (!this.begun) {
      this.begun = true;
      await projector.beginBatch?.(this.context);
    }
    const context = extend(this.context, { record, commitEarly: this.commitEarly });
    for (const key of methods.keysFor(record.type)) {
      await (projector as Methods)[key]?.(record.event, context);
    }
  }

  async commit(): Promise<void> {
    if (this.begun) await this.projection.projector.commitBatch?.(this.context);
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
