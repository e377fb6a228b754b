import { Logger } from '@nestjs/common';
import type { Transaction } from '../../database/transaction.js';
import type { StoredEvent } from '../../events/event-record.js';
import { ERASED_TEXT, type ErasureFence } from '../../store/keys/erasure-fence.js';
import type { EventLog } from '../../store/reads/event-log.js';
import type { Checkpoints } from '../checkpoints/checkpoints.js';
import { delayAfter, errorTextOf, type RetryPolicy } from '../checkpoints/retry-policy.js';
import type { Turn } from '../turn.js';
import { attempt, orderingKeyOf } from './attempt.js';
import type { DurableConsumer } from './durable-consumer.js';
import type { Lease, Transact } from './lease.js';
import type { ParkedEvents, Parking } from './parked-events.js';

/** A crash repeats the events of about this much work, and the one that was running. */
const SAVE_EVERY_MS = 50;
const PARKED_PER_TURN = 100;

export interface DurableParts {
  readonly log: EventLog;
  readonly checkpoints: Checkpoints;
  readonly parked: ParkedEvents;
  readonly fence: ErasureFence;
  readonly transact: Transact;
  readonly policy: RetryPolicy;
  /** The process is stopping: finish the running event, then return. */
  readonly stopping: AbortSignal;
}

/** One durable consumer's work under one lease. No transaction is open while its code runs. */
export class DurableTurn {
  private readonly outputs: unknown[] = [];
  private readonly parkings: Parking[] = [];
  /** The store's, when the events at hand were read. */
  private epoch = 0;
  private savedAt = performance.now();

  constructor(
    private readonly consumer: DurableConsumer,
    private readonly lease: Lease,
    private readonly parts: DurableParts,
  ) {}

  async retryParked(): Promise<void> {
    const { consumer, lease } = this;
    const { parked, transact, stopping } = this.parts;
    for (let count = 0; count < PARKED_PER_TURN && !stopping.aborted; count++) {
      const due = await transact((tx) => parked.nextDue(tx, consumer.id));
      if (!due) return;
      const { events } = await this.read(due.position - 1, due.position, []);
      const result = await this.tryEvent(events[0] as StoredEvent);
      const mayGoOn = await lease.fenced(async (tx) => {
        if ('error' in result) {
          await this.park(tx, [this.parkingOf(due, result.error)]);
        } else {
          await consumer.store?.(tx, result.outputs);
          await parked.release(tx, consumer.id, due.position);
        }
      });
      if ('outputs' in result && result.outputs.length > 0) consumer.stored?.();
      if (!mayGoOn) return;
    }
  }

  /** Handles the events after the checkpoint, up to `end`. */
  async advance(end: number, head: number): Promise<Turn> {
    const { consumer, lease } = this;
    const { parked, fence, transact, stopping } = this.parts;
    const { sealed, events } = await this.read(lease.from.position, end, consumer.types);
    const keys = consumer.options.parkBy
      ? sealed.map((stored) => orderingKeyOf(consumer, stored))
      : [];
    const blocked = await transact((tx) => parked.blockedKeys(tx, consumer.id, keys));
    for (const [index, stored] of events.entries()) {
      const { position } = stored;
      const overdue = performance.now() - this.savedAt > SAVE_EVERY_MS;
      if (
        (overdue || stopping.aborted) &&
        (!(await this.save(position - 1, head)) || stopping.aborted)
      ) {
        return { result: 'blocked' };
      }
      const mayBeStale = overdue && events !== sealed;
      if (mayBeStale && (await transact((tx) => fence.epoch(tx))) !== this.epoch) {
        return { result: 'moved', position: position - 1, head };
      }
      const key = keys[index];
      if (key !== undefined && blocked.has(key)) {
        this.parkings.push({ position, key, attempts: 0, delayMs: null, error: null });
        continue;
      }
      const result = await this.tryEvent(stored);
      if ('outputs' in result) {
        for (const output of result.outputs) this.outputs.push(output);
      } else if (key === undefined) {
        return this.fail(position, head, result.error, index === 0 ? lease.from.attempts : 0);
      } else {
        blocked.add(key);
        this.parkings.push(this.parkingOf({ position, key, attempts: 0 }, result.error));
      }
    }
    await this.save(end, head);
    return { result: 'moved', position: end, head };
  }

  private read(
    after: number,
    last: number,
    types: readonly string[],
  ): Promise<Record<'sealed' | 'events', StoredEvent[]>> {
    const { log, fence, transact } = this.parts;
    return transact(async (tx) => {
      const [epoch, sealed] = await Promise.all([
        fence.epoch(tx),
        log.range(tx, after, last, types),
      ]);
      this.epoch = epoch;
      return { sealed, events: await log.keys.open(tx, sealed) };
    });
  }

  /** An error from before an erasure may quote what was erased. */
  private async park(tx: Transaction, parkings: readonly Parking[]): Promise<void> {
    if (parkings.length === 0) return;
    const isCurrent = (await this.parts.fence.hold(tx)) === this.epoch;
    const textless = (one: Parking): Parking => ({ ...one, error: one.error && ERASED_TEXT });
    this.parts.parked.park(tx, this.consumer.id, isCurrent ? parkings : parkings.map(textless));
  }

  private tryEvent(
    stored: StoredEvent,
  ): Promise<{ outputs: readonly unknown[] } | { error: unknown }> {
    return attempt(this.consumer, stored, this.lease.signal).then(
      (outputs) => ({ outputs }),
      (error: unknown) => ({ error }),
    );
  }

  private async fail(
    position: number,
    head: number,
    error: unknown,
    attempts: number,
  ): Promise<Turn> {
    const { checkpoints, policy } = this.parts;
    await this.save(position - 1, head);
    const from = { id: this.consumer.id, position: position - 1, attempts };
    await checkpoints.recordFailure(from, { position, error, epoch: this.epoch }, policy);
    return { result: 'failed', error };
  }

  private parkingOf(
    event: Pick<Parking, 'position' | 'key' | 'attempts'>,
    cause: unknown,
  ): Parking {
    const attempts = event.attempts + 1;
    const error = errorTextOf(cause);
    new Logger('Consumers').warn(
      `Consumer "${this.consumer.id}" parked the event at position ${event.position}: ${error}`,
    );
    return { ...event, attempts, delayMs: delayAfter(attempts, this.parts.policy), error };
  }

  /** Commits the checkpoint with what the events before it produced. Gives whether to go on. */
  private async save(position: number, head: number): Promise<boolean> {
    const { consumer, lease } = this;
    const outputs = this.outputs.splice(0);
    const mayGoOn = await lease.fenced(async (tx) => {
      await consumer.store?.(tx, outputs);
      await this.park(tx, this.parkings.splice(0));
      const replaying = lease.from.phase !== 'active' && position < head;
      lease.advance(tx, position, replaying ? 'booting' : 'active');
    });
    if (outputs.length > 0) consumer.stored?.();
    this.savedAt = performance.now();
    return mayGoOn;
  }
}
