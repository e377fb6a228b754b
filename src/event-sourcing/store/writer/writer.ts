import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import {
  type InternalContext,
  internalContext,
  replaceContext,
} from '../../kernel/message-context.js';
import { Database } from '../../database/database.js';
import { rejection } from '../../database/in-order.js';
import { activeScope, joinedRunner, runInScope } from '../../database/transaction-scope.js';
import { DomainError, invalid } from '../../kernel/refusals.js';
import { metadataOf } from '../../events/metadata.js';
import { activeTracer, inSpan } from '../../kernel/tracer.js';
import type { QueuedWork } from './batch-runner.js';
import {
  type AppendResult,
  type Caller,
  type Outcome,
  unwrap,
  type WriteRequest,
} from './entry.js';
import { WriteQueue } from './write-queue.js';
import { WriteTransaction } from './write-transaction.js';
import { WriterExtensions } from './writer-extensions.js';

interface Joined {
  readonly transaction: WriteTransaction;
  readonly inline: boolean;
}

/** The way in for every write: to the transaction that its caller is in, or else to the queue. */
@Injectable()
export class Writer {
  constructor(
    private readonly database: Database,
    private readonly queue: WriteQueue,
    private readonly extensions: WriterExtensions,
  ) {}

  write(request: WriteRequest): Promise<AppendResult> {
    const tracer = activeTracer();
    if (!tracer) return this.throughPlugins(request);
    return inSpan(tracer, 'append', {}, async (span) => {
      const result = await this.throughPlugins(request);
      span.setAttribute('rollbook.event.count', result.eventIds.length);
      span.setAttribute('rollbook.event.position', result.position);
      return result;
    });
  }

  private throughPlugins(request: WriteRequest): Promise<AppendResult> {
    const { around } = this.extensions;
    return around ? around(request, (wrapped) => this.submit(wrapped)) : this.submit(request);
  }

  private submit(request: WriteRequest): Promise<AppendResult> {
    try {
      const joined = this.joinedTransaction();
      if (joined) return this.join(joined, request);
      return this.enqueue(this.callerOf(internalContext()), request) as Promise<AppendResult>;
    } catch (error) {
      return rejection(error);
    }
  }

  private async join(joined: Joined, request: WriteRequest): Promise<AppendResult> {
    // Claims belong to the outer write, which commits for both.
    const caller = this.callerOf({ ...internalContext(), claims: undefined });
    const [outcome] = await joined.transaction.step([{ ...request, caller }]);
    // Inline code is itself being awaited by the run that will reach these events.
    if (!joined.inline) await joined.transaction.react();
    return unwrap(outcome as Outcome) as AppendResult;
  }

  async transactional<T>(work: (manager: EntityManager) => T | Promise<T>): Promise<T> {
    const { dataSource } = this.database;
    const joined = this.joinedTransaction()?.transaction;
    if (joined) return nest(joined, () => work(joinedRunner(joined, dataSource).manager));
    const context = internalContext();
    const caller = this.callerOf(context);
    const run: QueuedWork['work'] = (transaction) =>
      caller.resource.runInAsyncScope(() =>
        replaceContext({ ...context, correlationId: String(caller.metadata.correlationId) }, () =>
          runInScope(transaction, false, async () =>
            work(joinedRunner(transaction, dataSource).manager),
          ),
        ),
      );
    return this.enqueue(caller, { work: run }) as Promise<T>;
  }

  private joinedTransaction(): Joined | undefined {
    const scope = activeScope(this.database.dataSource);
    if (!scope) return undefined;
    if (scope.transaction instanceof WriteTransaction) {
      return { transaction: scope.transaction, inline: scope.inline };
    }
    throw new Error(
      'A projector cannot append events, because every replay would append them again. Use an event handler or a saga.',
    );
  }

  private callerOf(context: InternalContext): Caller {
    const year = context.occurredAt?.getUTCFullYear() ?? 1;
    if (!(year >= 1 && year <= 9999)) throw invalid('occurredAt', 'must be in the years 1 to 9999');
    return {
      context,
      metadata: metadataOf(context, context.correlationId ?? this.database.options.ids.next()),
      resource: new AsyncResource('rollbook.write'),
    };
  }

  private enqueue(caller: Caller, job: WriteRequest | Pick<QueuedWork, 'work'>): Promise<unknown> {
    for (let { writes } = caller.context; writes; writes = writes.outer) writes.count++;
    let admit = (): Promise<unknown> =>
      new Promise((resolve) => {
        const settle = (outcome: Outcome): void =>
          resolve(outcome.ok ? outcome.value : rejection(outcome.error));
        this.queue.push(Object.assign({ caller, settle, queuedAt: performance.now() }, job));
      });
    for (const claim of caller.context.claims?.values() ?? []) {
      const inner = admit;
      admit = () => claim.admit(inner);
    }
    return admit();
  }
}

/** An inner `transactional` cannot be undone alone. Unless it only refused, the outer one fails too. */
async function nest<T>(transaction: WriteTransaction, work: () => T | Promise<T>): Promise<T> {
  const before = transaction.changes;
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DomainError) || transaction.changes !== before) transaction.fail(error);
    throw error;
  }
}
