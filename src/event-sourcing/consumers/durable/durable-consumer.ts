import { type DurableMark, type DurableOptions, handledEventsOf } from '../../bus/delivery.js';
import type { MiddlewareChain } from '../../bus/middleware.js';
import type { Transaction } from '../../database/transaction.js';
import { storedNamesOf } from '../../events/event-query.js';
import type { EventRecord } from '../../events/event-record.js';

/** What a `@Durable` handler gets beside the event. */
export interface DurableContext {
  readonly record: EventRecord;
  /** The same at every attempt for this event and this handler. Give it to the outside system. */
  readonly idempotencyKey: string;
  /** Aborted when the attempt has timed out, or another instance has taken over. */
  readonly signal: AbortSignal;
}

/** A consumer that works with no transaction open, under a lease. */
export interface DurableConsumer<Output = unknown> {
  /** Of its checkpoint. */
  readonly id: string;
  readonly name: string;
  readonly kind: 'handler' | 'saga';
  /** The stored names of its events. None means all. */
  readonly types: readonly string[];
  readonly options: DurableOptions;
  /** What it returns is passed to `store`. */
  handle(context: DurableContext): Promise<readonly Output[]>;
  /** Writes outputs in the transaction that moves the checkpoint: exactly once. */
  store?(tx: Transaction, outputs: readonly Output[]): Promise<void>;
  /** Called after a commit that stored any. */
  stored?(): void;
}

export function durableHandlerOf(
  instance: object,
  mark: DurableMark,
  chain: MiddlewareChain,
): DurableConsumer {
  const handler = chain.around(
    instance as { handle(event: object, context: DurableContext): unknown },
  );
  return {
    id: mark.name,
    name: mark.name,
    kind: 'handler',
    types: storedNamesOf(handledEventsOf(instance)),
    options: mark,
    handle: async (context) => {
      await handler.handle(context.record.event, context);
      return [];
    },
  };
}
