import { Logger } from '@nestjs/common';
import type { StoredEvent } from '../../events/event-record.js';
import { type CrashGuard, DEATHS_OF_A_SUSPECT } from '../../kernel/crash-guard.js';
import { Outage } from '../../kernel/failures.js';
import type { ConsumerOptions } from '../../kernel/options.js';
import { Interrupted, type Shutdown } from '../../kernel/shutdown.js';
import type { BatchResult, ConsumerState, Lease } from '../checkpoints/checkpoint.js';
import { delayAfter, errorTextOf, type RetryPolicy } from '../checkpoints/retry-policy.js';
import { type Delivery, DeliveryQueue } from './delivery-queue.js';
import { DeliveryStore, type StoreParts } from './delivery-store.js';
import {
  concurrencyOf,
  type DurableConsumer,
  handleEvent,
  orderingKeysOf,
} from './durable-consumer.js';

/** A crash repeats the events of about this much work, and those from the first running one on. */
const SAVE_EVERY_MS = 50;
/** For each slot, so that parked events that keep failing leave time for new ones. */
const PARKED_PER_BATCH = 100;

export interface DurableParts extends StoreParts {
  readonly crashes: CrashGuard;
  readonly shutdown: Shutdown;
  readonly options: Required<ConsumerOptions>;
}

/**
 * One batch of a durable consumer whose lease this process holds: the parked events that are due,
 * then a page of the log. While an event is running and a slot is free, it reads on, so that a slow
 * call holds up only its own key. No transaction is open while the consumer's code runs.
 */
export class DurableBatch {
  readonly store: DeliveryStore;
  private readonly queue = new DeliveryQueue();
  private readonly running = new Set<Promise<void>>();
  private readonly policy: RetryPolicy;
  /** The handler may have killed earlier processes, so each event is run and saved on its own. */
  private readonly isSuspect: boolean;
  private blockedKeys = new Set<string>();
  private head: number;
  private epoch: number;
  private readTo: number | undefined;
  private savedPosition: number;
  private savedAt = performance.now();
  private mayHaveParkedDue = false;
  private parkedLeft = 0;
  private failure: { position: number; error: unknown; epoch: number } | undefined;
  private wake = (): void => undefined;

  constructor(
    private readonly consumer: DurableConsumer,
    private readonly from: Lease,
    private readonly parts: DurableParts,
  ) {
    const { maxAttempts = parts.options.maxAttempts } = consumer.options;
    this.policy = { ...parts.options, maxAttempts };
    this.store = new DeliveryStore(consumer, from, parts);
    this.isSuspect = from.deaths >= DEATHS_OF_A_SUSPECT;
    this.head = from.head;
    this.epoch = from.epoch;
    this.savedPosition = from.position;
  }

  /** Tells the batch of work that a poll has found. */
  offer({ head, parkedWaitMs }: ConsumerState): void {
    this.head = Math.max(this.head, head);
    this.mayHaveParkedDue ||= parkedWaitMs === 0;
    if (this.running.size >= this.slots) return;
    this.parkedLeft = PARKED_PER_BATCH * this.slots;
    this.wake();
  }

  async run(): Promise<BatchResult> {
    try {
      await this.deliverAll();
    } finally {
      // Even after trouble, so that the next batch cannot overtake a running event.
      await Promise.all(this.running);
    }
    await this.save({ isLast: true });
    const { from, failure } = this;
    if (!failure) {
      if (this.queue.isClosed) return { result: 'blocked' };
      return { result: 'moved', position: this.savedPosition, head: from.head };
    }
    const position = failure.position - 1;
    const attempts = position === from.position ? from.attempts : 0;
    const before = { id: from.id, position, attempts, epoch: failure.epoch };
    await this.parts.checkpoints.recordFailure(before, failure, this.policy);
    return { result: 'failed', error: failure.error };
  }

  /** An event that has failed is tried alone, or each attempt would repeat the events after it. */
  private get slots(): number {
    const isRetrying = this.from.attempts > 0 && this.savedPosition === this.from.position;
    return isRetrying || this.isSuspect ? 1 : concurrencyOf(this.consumer);
  }

  private async deliverAll(): Promise<void> {
    for (;;) {
      const changed = new Promise<void>((resolve) => (this.wake = resolve));
      const isOverdue = performance.now() - this.savedAt > SAVE_EVERY_MS;
      if (isOverdue || this.isSuspect || this.queue.hasFinishedRetry) await this.save();
      this.store.leaseLost.signal.throwIfAborted();
      if (this.parts.shutdown.hasBegun) this.queue.close();
      this.startReady();
      const reading = this.readMore();
      if (!reading && this.running.size === 0) return;
      await (reading ?? changed);
    }
  }

  private startReady(): void {
    while (this.running.size < this.slots) {
      const delivery = this.queue.start();
      if (!delivery) return;
      const { position, parkKey: key, parkedAttempts } = delivery;
      if (key !== undefined && parkedAttempts === undefined && this.blockedKeys.has(key)) {
        const parking = { position, key, attempts: 0, delayMs: null, error: null };
        this.queue.finish(delivery, { parking });
        continue;
      }
      const attempt: Promise<void> = this.attempt(delivery).finally(() => {
        this.running.delete(attempt);
        this.wake();
      });
      this.running.add(attempt);
    }
  }

  /** Gives nothing if there is no need or no room for more. */
  private readMore(): Promise<void> | undefined {
    const freeSlots = this.slots - this.running.size;
    if (freeSlots <= 0 || this.queue.isClosed) return undefined;
    if (this.mayHaveParkedDue && this.parkedLeft > 0) return this.readParked(freeSlots);
    if (this.readTo === undefined) return this.readPage(this.from.position);
    const readsOn = this.running.size > 0 && this.readTo < this.head;
    const hasRoom = this.queue.hasRoom(this.parts.options.batchSize);
    return readsOn && hasRoom ? this.readPage(this.readTo) : undefined;
  }

  private async readParked(most: number): Promise<void> {
    this.mayHaveParkedDue = false;
    const due = await this.store.readParked(most, this.queue.all);
    this.parkedLeft -= due.length;
    this.enqueue(due);
  }

  private async readPage(after: number): Promise<void> {
    const upTo = Math.max(after, Math.min(this.head, after + this.parts.options.batchSize));
    const { deliveries, last } = await this.store.readNew(after, upTo);
    this.enqueue(deliveries);
    this.readTo = last;
    this.blockedKeys = await this.store.blockedKeys(this.queue.unfinished);
    for (const { outcome } of this.queue.all) {
      if (outcome?.parking) this.blockedKeys.add(outcome.parking.key);
    }
  }

  private enqueue(deliveries: readonly Delivery[]): void {
    for (const one of deliveries) this.queue.add(one, orderingKeysOf(this.consumer, one));
  }

  private async attempt(delivery: Delivery): Promise<void> {
    const { consumer, from, epoch, queue } = this;
    const { crashes, checkpoints, shutdown } = this.parts;
    const { position, parkKey: key, parkedAttempts = 0 } = delivery;
    const stored = delivery.event?.opened as StoredEvent;
    try {
      const outputs = await crashes.run(
        position === from.suspect ? from.deaths : Math.min(from.deaths, DEATHS_OF_A_SUSPECT),
        (deaths) => checkpoints.storeDeaths(from.id, deaths, position),
        () => handleEvent(consumer, stored, this.store.leaseLost.signal, shutdown),
      );
      queue.finish(delivery, { outputs });
    } catch (error) {
      if (error instanceof Interrupted) return queue.close(0);
      // In an outage every event would be parked in turn, and they would go out in another order.
      if (key === undefined || (error instanceof Outage && delivery.parkedAttempts === undefined)) {
        if (position < (this.failure?.position ?? Infinity))
          this.failure = { position, error, epoch };
        return queue.close(position - 1);
      }
      const [attempts, text] = [parkedAttempts + 1, errorTextOf(error)];
      const delayMs = delayAfter(attempts, this.policy, error);
      new Logger('Consumers').warn(
        `Consumer "${from.id}" parked the event at position ${position}: ${text}`,
      );
      this.blockedKeys.add(key);
      queue.finish(delivery, { parking: { position, key, attempts, delayMs, error: text }, epoch });
    }
  }

  private async save({ isLast = false } = {}): Promise<void> {
    const { queue, from } = this;
    const finished = queue.takeFinished();
    const position = (queue.firstPosition ?? (this.readTo ?? from.position) + 1) - 1;
    const phase = from.phase !== 'active' && position < from.head ? 'booting' : 'active';
    const moves = position > this.savedPosition || (isLast && phase !== from.phase);
    const { halted, epoch } = await this.store.save(
      finished,
      moves ? { position, phase } : undefined,
    );
    this.savedPosition = position;
    // More may be due: those that did not fit the free slots, and the next of a key that is free now.
    this.mayHaveParkedDue ||= finished.some(({ parkedAttempts }) => parkedAttempts !== undefined);
    if (halted) queue.close();
    if (epoch !== this.epoch && !isLast) await this.store.open(queue.unfinished);
    this.epoch = epoch;
    this.savedAt = performance.now();
  }
}
