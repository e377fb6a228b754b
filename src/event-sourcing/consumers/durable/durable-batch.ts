import { Logger } from '@nestjs/common';
import type { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import type { StoredEvent } from '../../events/event-record.js';
import type { ConsumerOptions } from '../../kernel/options.js';
import { ERASED_TEXT, type ErasureFence } from '../../store/keys/erasure-fence.js';
import type { EventLog } from '../../store/reads/event-log.js';
import type { BatchResult, Progress } from '../checkpoints/checkpoint.js';
import type { Checkpoints } from '../checkpoints/checkpoints.js';
import { delayAfter, errorTextOf, type RetryPolicy } from '../checkpoints/retry-policy.js';
import { type DurableConsumer, handleEvent, orderingKeyOf } from './durable-consumer.js';
import type { ParkedEvents, Parking } from './parked-events.js';

/** A crash repeats the events of about this much work, and the one that was running. */
const SAVE_EVERY_MS = 50;
const PARKED_PER_BATCH = 100;

/** Another instance or an operator has taken the consumer from this process. */
export class LeaseLost extends Error {}

export interface DurableParts {
  /** Waits for one of the connections that durable consumers may use. */
  readonly db: Pick<Database, 'query' | 'limitedTransaction'>;
  readonly log: EventLog;
  readonly checkpoints: Checkpoints;
  readonly parked: ParkedEvents;
  readonly fence: ErasureFence;
  readonly options: Required<ConsumerOptions>;
}

/**
 * One batch of a durable consumer whose lease this process holds. No transaction is open while the
 * consumer's code runs, and every write first checks the lease.
 */
export class DurableBatch {
  private readonly leaseLost = new AbortController();
  private readonly policy: RetryPolicy;
  private readonly outputs: unknown[] = [];
  private readonly parkings: Parking[] = [];
  private savedAt = performance.now();

  /** @param stopping Once it is aborted, the batch ends after the running event. */
  constructor(
    private readonly consumer: DurableConsumer,
    private readonly from: Progress,
    private readonly stopping: AbortSignal,
    private readonly parts: DurableParts,
  ) {
    const { maxAttempts = parts.options.maxAttempts } = consumer.options;
    this.policy = { ...parts.options, maxAttempts };
  }

  async retryParked(): Promise<void> {
    const { consumer, stopping } = this;
    const { db, log, parked } = this.parts;
    for (let count = 0; count < PARKED_PER_BATCH && !stopping.aborted; count++) {
      const due = await parked.nextDue(db, consumer.id);
      if (!due) return;
      const { events: sealed } = await log.page(db, due.position - 1, due.position, []);
      const [event] = await log.keys.open(db, sealed);
      const failure = await this.tryEvent(event as StoredEvent);
      if (failure) this.park(due, failure.error);
      if (!(await this.save({ unpark: failure ? undefined : due.position }))) return;
    }
  }

  /** Handles the events of up to `batchSize` positions after the checkpoint. */
  async handleNewEvents(): Promise<BatchResult> {
    const { consumer, from, stopping } = this;
    const { db, log, checkpoints, parked, fence, options } = this.parts;
    const { head } = from;
    const most = Math.max(from.position, Math.min(head, from.position + options.batchSize));
    const { events: sealed, last: end } = await log.page(db, from.position, most, consumer.types);
    const events = await log.keys.open(db, sealed);
    const keys = consumer.options.parkBy ? sealed.map((one) => orderingKeyOf(consumer, one)) : [];
    const blocked = await parked.blockedKeys(db, consumer.id, keys);
    for (const [index, stored] of events.entries()) {
      const { position } = stored;
      if (performance.now() - this.savedAt > SAVE_EVERY_MS || stopping.aborted) {
        const mayGoOn = await this.save({ position: position - 1 });
        if (!mayGoOn || stopping.aborted) return { result: 'blocked' };
        // After an erasure, the personal fields that were opened above must be opened again.
        if (events !== sealed && (await fence.epoch(db)) !== from.epoch) {
          return { result: 'moved', position: position - 1, head };
        }
      }
      const key = keys[index];
      if (key !== undefined && blocked.has(key)) {
        this.parkings.push({ position, key, attempts: 0, delayMs: null, error: null });
        continue;
      }
      const failure = await this.tryEvent(stored);
      if (!failure) continue;
      if (key === undefined) {
        await this.save({ position: position - 1 });
        const before = { ...from, position: position - 1, attempts: index > 0 ? 0 : from.attempts };
        await checkpoints.recordFailure(before, { position, ...failure }, this.policy);
        return { result: 'failed', ...failure };
      }
      blocked.add(key);
      this.park({ position, key, attempts: 0 }, failure.error);
    }
    await this.save({ position: end });
    return { result: 'moved', position: end, head };
  }

  /** Also moves the checkpoint, if a position is given. Gives whether the consumer may go on. */
  async renewLease(db: Queryable, position?: number): Promise<boolean> {
    const { id, phase, head } = this.from;
    const isReplaying = phase !== 'active' && (position ?? 0) < head;
    const to = { position: position ?? 0, phase: isReplaying ? 'booting' : 'active' } as const;
    const held = await this.parts.checkpoints.renewLease(
      db,
      id,
      position === undefined ? undefined : to,
    );
    if (held) return held.halted === null;
    this.leaseLost.abort(new LeaseLost());
    throw new LeaseLost();
  }

  /** Keeps the event's outputs for the next `save`, or gives its failure. */
  private async tryEvent(stored: StoredEvent): Promise<{ error: unknown } | undefined> {
    try {
      const outputs = await handleEvent(this.consumer, stored, this.leaseLost.signal);
      for (const output of outputs) this.outputs.push(output);
      return undefined;
    } catch (error) {
      return { error };
    }
  }

  private park(event: Pick<Parking, 'position' | 'key' | 'attempts'>, cause: unknown): void {
    const attempts = event.attempts + 1;
    const error = errorTextOf(cause);
    new Logger('Consumers').warn(
      `Consumer "${this.consumer.id}" parked the event at position ${event.position}: ${error}`,
    );
    this.parkings.push({ ...event, attempts, delayMs: delayAfter(attempts, this.policy), error });
  }

  /** Commits what the events have produced, with their progress. Gives whether to go on. */
  private async save({
    position,
    unpark,
  }: {
    position?: number;
    unpark?: number;
  }): Promise<boolean> {
    const { consumer } = this;
    const { db, parked, fence } = this.parts;
    const [outputs, parkings] = [this.outputs.splice(0), this.parkings.splice(0)];
    const write = async (tx: Transaction): Promise<boolean> => {
      const mayGoOn = await this.renewLease(tx, position);
      await consumer.store?.(tx, outputs);
      if (unpark !== undefined) await parked.release(tx, consumer.id, unpark);
      if (parkings.length > 0) {
        // An error from before an erasure may quote what was erased.
        const isCurrent = (await fence.hold(tx)) === this.from.epoch;
        const textless = (one: Parking): Parking => ({ ...one, error: one.error && ERASED_TEXT });
        parked.park(tx, consumer.id, isCurrent ? parkings : parkings.map(textless));
      }
      return mayGoOn;
    };
    const onlyMoves = outputs.length + parkings.length === 0 && unpark === undefined;
    const mayGoOn = await (onlyMoves
      ? this.renewLease(db, position)
      : db.limitedTransaction(write));
    if (outputs.length > 0) consumer.stored?.();
    this.savedAt = performance.now();
    return mayGoOn;
  }
}
