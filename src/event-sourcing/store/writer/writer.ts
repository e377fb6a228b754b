import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import type { EntityManager, QueryRunner } from 'typeorm';
import { TENANT_KEY } from '../../kernel/tenancy.js';
import {
  type InternalContext,
  internalContext,
  replaceContext,
} from '../../kernel/message-context.js';
import { Database } from '../../database/database.js';
import { sharesConnection } from '../../database/internals/routing.js';
import { rejection } from '../../database/in-order.js';
import {
  activeScope,
  type HostTransaction,
  joinedRunner,
  runInScope,
} from '../../database/transaction-scope.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { DomainError, invalid } from '../../kernel/refusals.js';
import { metadataOf } from '../../events/metadata.js';
import { activeTracer, inSpan } from '../../kernel/tracer.js';
import {
  type AppendResult,
  type Caller,
  type Outcome,
  unwrap,
  type Write,
  type WriteRequest,
} from './write.js';
import { writeIn } from './in-tenant.js';
import { JoinedTransactions } from './joined-transactions.js';
import type { WriterTransaction, WritingHost } from './participant.js';
import { WriteQueue } from './write-queue.js';
import { WriterExtensions } from './writer-extensions.js';

type Work<T> = (manager: EntityManager) => T | Promise<T>;

/** The way in for every write: to the transaction that its caller is in, or else to the queue. */
@Injectable()
export class Writer {
  constructor(
    private readonly database: Database,
    private readonly queue: WriteQueue,
    private readonly joined: JoinedTransactions,
    private readonly extensions: WriterExtensions,
    private readonly mistakes: Mistakes,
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

  /** A transaction of the writer for no tenant. Like any other, it levels the inline projectors. */
  async writeNothing(): Promise<void> {
    const caller = {
      context: {},
      tenant: undefined,
      metadata: {},
      resource: new AsyncResource('rollbook.write'),
    };
    await this.enqueue(caller, { folds: [], decide: () => [] });
  }

  private throughPlugins(request: WriteRequest): Promise<AppendResult> {
    const { around } = this.extensions;
    return around ? around(request, (wrapped) => this.submit(wrapped)) : this.submit(request);
  }

  private submit(request: WriteRequest): Promise<AppendResult> {
    try {
      const host = this.hostOfCaller();
      if (host) return this.join(host.writerTransaction, request);
      const caller = this.callerOf(internalContext());
      return this.enqueue(caller, writeIn(caller.tenant, request)) as Promise<AppendResult>;
    } catch (error) {
      return rejection(error);
    }
  }

  private async join(transaction: WriterTransaction, request: WriteRequest): Promise<AppendResult> {
    // Claims belong to the outer write, which commits for both.
    const caller = this.callerOf({ ...internalContext(), claims: undefined });
    return unwrap(
      await transaction.join({ ...writeIn(caller.tenant, request), caller }),
    ) as AppendResult;
  }

  async joinTransaction<T>(manager: EntityManager, work: Work<T>): Promise<T> {
    const runner = (manager as Partial<EntityManager> | undefined)?.queryRunner;
    if (!runner?.isTransactionActive) {
      throw new Error(
        'joinTransaction() needs the EntityManager of an open transaction: the one that the callback of transaction() is given.',
      );
    }
    if (runner.connection.driver !== this.database.dataSource.driver) {
      throw new Error("joinTransaction() needs a transaction on the store's own DataSource.");
    }
    const host = this.hostOfCaller();
    if (host && !sharesConnection(runner, host.tx.runner)) {
      throw new Error(
        'joinTransaction() was called inside another transaction that holds the writer lock, and would wait for it. Use one transaction.',
      );
    }
    return this.transactional(work, runner);
  }

  /** @param runner That of the application's transaction, if the work is to join one. */
  async transactional<T>(work: Work<T>, runner?: QueryRunner): Promise<T> {
    const workIn = (host: HostTransaction): T | Promise<T> =>
      work(joinedRunner(host, this.database.dataSource).manager);
    const outer = this.hostOfCaller();
    if (outer) return nest(outer.writerTransaction, () => workIn(outer));
    const context = internalContext();
    const caller = this.callerOf(context);
    const inCallersContext = (host: HostTransaction): Promise<T> =>
      caller.resource.runInAsyncScope(() =>
        replaceContext({ ...context, correlationId: String(caller.metadata.correlationId) }, () =>
          runInScope(host, false, async () => workIn(host)),
        ),
      );
    const request = { folds: [], decide: (): object[] => [], work: inCallersContext };
    return this.enqueue(caller, request, runner) as Promise<T>;
  }

  private hostOfCaller(): WritingHost | undefined {
    const host = activeScope(this.database.dataSource)?.transaction;
    if (!host || 'writerTransaction' in host) return host as WritingHost | undefined;
    throw new Error(
      'A projector cannot append events, because every replay would append them again. Use an event handler or a saga.',
    );
  }

  private callerOf(context: InternalContext): Caller {
    const year = context.occurredAt?.getUTCFullYear() ?? 1;
    if (!(year >= 1 && year <= 9999)) throw invalid('occurredAt', 'must be in the years 1 to 9999');
    const { ids, tenancy } = this.database.options;
    const tenant = tenancy.tenantOf(context);
    if (!tenancy.isOn && context.tenant !== undefined) {
      this.mistakes.report(
        'A write has a tenant in its context, which has no effect. Set tenancy: true.',
      );
    }
    const metadata = metadataOf(context, context.correlationId ?? ids.next());
    return {
      context,
      tenant,
      metadata: tenant === undefined ? metadata : Object.assign(metadata, { [TENANT_KEY]: tenant }),
      resource: new AsyncResource('rollbook.write'),
    };
  }

  private enqueue(
    caller: Caller,
    request: Omit<Write, 'caller'>,
    runner?: QueryRunner,
  ): Promise<unknown> {
    if (!runner) this.joined.checkUnjoined();
    for (let { writes } = caller.context; writes; writes = writes.outer) writes.count++;
    let enqueue = (): Promise<unknown> =>
      new Promise((resolve) => {
        const settle = (outcome: Outcome): void =>
          resolve(outcome.ok ? outcome.value : rejection(outcome.error));
        const write = Object.assign({ caller, settle, queuedAt: performance.now() }, request);
        if (runner) this.joined.push(runner, write);
        else this.queue.push(write);
      });
    for (const claim of caller.context.claims?.values() ?? []) {
      const inner = enqueue;
      enqueue = () => claim.spendOn(inner);
    }
    return enqueue();
  }
}

/** An inner `transactional` cannot be undone alone. Unless it only refused, the outer one fails too. */
async function nest<T>(transaction: WriterTransaction, work: () => T | Promise<T>): Promise<T> {
  const changes = (): number => transaction.head.position + transaction.userWrites;
  const before = changes();
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DomainError) || changes() !== before) transaction.fail(error);
    throw error;
  }
}
