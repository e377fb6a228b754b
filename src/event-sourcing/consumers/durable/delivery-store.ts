import { setMaxListeners } from 'node:events';
import type { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import type { StoredEvent } from '../../events/event-record.js';
import { ERASED_TEXT, type ErasureFence } from '../../store/keys/erasure-fence.js';
import type { EventLog } from '../../store/reads/event-log.js';
import type { Lease, Progress } from '../checkpoints/checkpoint.js';
import type { Checkpoints } from '../checkpoints/checkpoints.js';
import type { Delivery } from './delivery-queue.js';
import { type DurableConsumer, parkKeyOf } from './durable-consumer.js';
import type { ParkedEvents } from './parked-events.js';

/** Another instance or an operator has taken the consumer from this process, or the server has changed. */
export class LeaseLost extends Error {}

export interface StoreParts {
  /** Waits for one of the connections that durable consumers may use. */
  readonly db: Pick<Database, 'query' | 'limitedTransaction'>;
  readonly log: EventLog;
  readonly checkpoints: Checkpoints;
  readonly parked: ParkedEvents;
  readonly fence: ErasureFence;
}

type Held = Pick<Progress, 'halted' | 'epoch'>;
type Advance = Pick<Progress, 'position' | 'phase'>;

/** Reads a durable consumer's events and writes their outcomes. Every write first checks the lease. */
export class DeliveryStore {
  readonly leaseLost = new AbortController();

  constructor(
    private readonly consumer: DurableConsumer,
    private readonly lease: Lease,
    private readonly parts: StoreParts,
  ) {
    // Every running event listens.
    setMaxListeners(0, this.leaseLost.signal);
  }

  /** One page of the log. It ends before `upTo` if the events are large. */
  async readNew(after: number, upTo: number): Promise<{ deliveries: Delivery[]; last: number }> {
    const { db, log, parked } = this.parts;
    const { events, last, bytes } = await log.page(db, after, upTo, this.consumer.types);
    const deliveries = (await parked.notHandedOver(db, this.consumer.id, events)).map((one) =>
      deliveryOf(one, parkKeyOf(this.consumer, one), bytes / events.length),
    );
    return { deliveries: await this.open(deliveries), last };
  }

  /** The parked events that have been due for longest, other than those at hand. */
  async readParked(most: number, atHand: readonly Delivery[]): Promise<Delivery[]> {
    const { db, log, parked } = this.parts;
    const except = atHand.flatMap((one) => (one.parkedAttempts === undefined ? [] : one.position));
    const deliveries: Delivery[] = [];
    for (const { position, key, attempts } of await parked.due(
      db,
      this.consumer.id,
      most,
      except,
    )) {
      const { events, bytes } = await log.page(db, position - 1, position, []);
      deliveries.push({
        ...deliveryOf(events[0] as StoredEvent, key, bytes),
        parkedAttempts: attempts,
      });
    }
    return this.open(deliveries);
  }

  /** The keys of these deliveries under which something is parked. */
  blockedKeys(deliveries: readonly Delivery[]): Promise<Set<string>> {
    const { db, parked } = this.parts;
    const keys = new Set(deliveries.flatMap(({ parkKey }) => parkKey ?? []));
    return parked.blockedKeys(db, this.consumer.id, [...keys]);
  }

  /** Opens their personal fields, as far as no erasure has removed them. */
  async open(deliveries: Delivery[]): Promise<Delivery[]> {
    const { db, log } = this.parts;
    const events = deliveries.flatMap(({ event }) => event ?? []);
    const sealed = events.map((event) => event.sealed);
    const opened = await log.keys.open(db, sealed);
    events.forEach((event, index) => (event.opened = opened[index] as StoredEvent));
    return deliveries;
  }

  async renewLease(db: Queryable = this.parts.db, to?: Advance): Promise<Held> {
    const held = await this.parts.checkpoints.renewLease(db, this.lease, to);
    if (held) return held;
    this.leaseLost.abort(new LeaseLost());
    throw new LeaseLost();
  }

  /** Commits the outcomes of finished deliveries together with the checkpoint. */
  async save(finished: readonly Delivery[], to: Advance | undefined): Promise<Held> {
    const { db } = this.parts;
    const hasOutputs = finished.some(({ outcome }) => outcome?.outputs?.length);
    const isParked = (one: Delivery): unknown =>
      one.parkedAttempts !== undefined || one.outcome?.parking;
    if (!hasOutputs && !finished.some(isParked)) return this.renewLease(db, to);
    const held = await db.limitedTransaction(async (tx) => {
      const renewed = await this.renewLease(tx, to);
      await this.storeOutputs(tx, finished);
      await this.storeParkings(tx, finished);
      return renewed;
    });
    if (hasOutputs) this.consumer.stored?.();
    return held;
  }

  private async storeOutputs(tx: Transaction, finished: readonly Delivery[]): Promise<void> {
    const { consumer } = this;
    const outputs: (readonly unknown[])[] = [];
    for (const { position, parkedAttempts, outcome } of finished) {
      if (!outcome?.outputs) continue;
      // A parked event that an operator has skipped meanwhile must have no effect.
      const counts =
        parkedAttempts === undefined ||
        (await this.parts.parked.release(tx, consumer.id, position));
      if (counts) outputs.push(outcome.outputs);
    }
    await consumer.store?.(tx, outputs.flat());
  }

  private async storeParkings(tx: Transaction, finished: readonly Delivery[]): Promise<void> {
    const { parked, fence } = this.parts;
    if (!finished.some(({ outcome }) => outcome?.parking)) return;
    const current = await fence.hold(tx);
    const parkings = finished.flatMap(({ parkedAttempts, outcome: { parking, epoch } = {} }) => {
      if (!parking) return [];
      // An error from before an erasure may quote what was erased.
      const error = parking.error && (epoch === current ? parking.error : ERASED_TEXT);
      return { ...parking, error, isRetry: parkedAttempts !== undefined };
    });
    parked.park(tx, this.consumer.id, parkings);
  }
}

function deliveryOf(sealed: StoredEvent, parkKey: string | undefined, bytes: number): Delivery {
  return { position: sealed.position, parkKey, bytes, event: { sealed, opened: sealed } };
}
