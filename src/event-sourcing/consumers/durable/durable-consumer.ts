import { createHash } from 'node:crypto';
import { tenantKey } from '../../kernel/tenancy.js';
import { type DurableMark, type DurableOptions, handledEventsOf } from '../../bus/delivery.js';
import type { MiddlewareChain } from '../../bus/middleware.js';
import type { Transaction } from '../../database/transaction.js';
import { decodeEvent } from '../../events/event-codec.js';
import { storedNamesOf } from '../../events/event-query.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { reactionContext, replaceContext, SYSTEM } from '../../kernel/message-context.js';
import { Interrupted, type Shutdown } from '../../kernel/shutdown.js';
import { consumerSpan } from '../../kernel/spans.js';
import type { Delivery } from './delivery-queue.js';

const DEFAULT_TIMEOUT_MS = 60_000;
const DEFAULT_CONCURRENCY = 10;
const MAX_KEY_LENGTH = 200;

/** What a `@Durable` handler gets beside the event. */
export interface DurableContext {
  readonly record: EventRecord;
  /** The same at every attempt for this event and this handler. Give it to the outside system. */
  readonly idempotencyKey: string;
  /** Aborted when the attempt has timed out, another instance has taken over, or a shutdown waits no longer. */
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

/** Gives one event to a durable consumer, within its time limit. */
export async function handleEvent(
  consumer: DurableConsumer,
  stored: StoredEvent,
  leaseSignal: AbortSignal,
  shutdown: Shutdown,
): Promise<readonly unknown[]> {
  const record = decodeEvent(stored);
  const { partitionBy, timeoutMs: limitMs = DEFAULT_TIMEOUT_MS } = consumer.options;
  // If this throws, `keyOf` could not tell the event's place in the order, so it must not run.
  if (typeof partitionBy === 'function') partitionBy(record);
  const stop = new AbortController();
  const abort = (): void => stop.abort(leaseSignal.reason);
  const context = { record, idempotencyKey: `${record.id}.${consumer.name}`, signal: stop.signal };
  leaseSignal.addEventListener('abort', abort);
  try {
    const work = (): Promise<readonly unknown[]> =>
      replaceContext(reactionContext(record, { principal: SYSTEM }), () =>
        consumerSpan(consumer.name, record, async () => consumer.handle(context)),
      );
    return await shutdown.limit(work, limitMs, () => {
      const error = new Error(`The handler did not finish within ${limitMs} ms.`);
      stop.abort(error);
      return error;
    });
  } catch (error) {
    if (error instanceof Interrupted) stop.abort(error);
    throw error;
  } finally {
    leaseSignal.removeEventListener('abort', abort);
  }
}

/** How many events the consumer may handle at a time. */
export function concurrencyOf({ options }: DurableConsumer): number {
  return options.partitionBy ? Math.max(1, options.concurrency ?? DEFAULT_CONCURRENCY) : 1;
}

/**
 * An event waits for the earlier ones that share one of these keys. The key under which it would
 * park counts too, because only their outcome tells whether it must park behind them.
 */
export function orderingKeysOf(consumer: DurableConsumer, { event, parkKey }: Delivery): string[] {
  const { partitionBy } = consumer.options;
  if (!partitionBy || concurrencyOf(consumer) === 1) return ['all'];
  const partition = `partition ${keyOf(partitionBy, event?.sealed as StoredEvent)}`;
  return parkKey === undefined ? [partition] : [partition, `parking ${parkKey}`];
}

/** An event's key by a tag or a function. One that has none waits for nobody, and holds up nobody. */
export function keyOf(by: NonNullable<DurableOptions['parkBy']>, stored: StoredEvent): string {
  let key: string | undefined;
  try {
    key =
      typeof by === 'function'
        ? by(decodeEvent(stored))?.toString()
        : stored.tags.find((tag) => tag.startsWith(`${by}:`));
  } catch {
    // An event that cannot be read fails in its attempt, which reports why.
  }
  if (key === undefined) return tenantKey(stored.tenant, stored.id);
  const storable = key.length <= MAX_KEY_LENGTH && /^[ -~]*$/.test(key);
  return tenantKey(
    stored.tenant,
    storable ? key : createHash('sha256').update(key).digest('base64url'),
  );
}

/** With no key, a failure halts the consumer. A tenant's failure must hold up that tenant alone. */
export function parkKeyOf({ options }: DurableConsumer, stored: StoredEvent): string | undefined {
  if (options.parkBy) return keyOf(options.parkBy, stored);
  if (stored.tenant === undefined) return undefined;
  // Events of one parking key run one at a time, so a wider key would undo the partitions.
  return options.partitionBy ? keyOf(options.partitionBy, stored) : tenantKey(stored.tenant);
}
