import type { StoredEvent } from '../../events/event-record.js';
import { PAGE_BYTES } from '../../store/reads/page-sql.js';
import type { Parking } from './parked-events.js';

/** One event on its way through a durable consumer. */
export interface Delivery {
  readonly position: number;
  /** Its share of the size of its page. */
  readonly bytes: number;
  /** Set if the consumer parks. */
  readonly parkKey: string | undefined;
  /** Set if the event is parked already, and is being tried again. */
  readonly parkedAttempts?: number;
  /** As it is stored, and with its personal fields opened. Dropped once it has an outcome. */
  event?: { readonly sealed: StoredEvent; opened: StoredEvent };
  outcome?: Outcome;
}

export interface Outcome {
  readonly outputs?: readonly unknown[];
  readonly parking?: Parking;
  /** The store's, when the attempt that gave the parking's error began. */
  readonly epoch?: number;
}

interface Place {
  readonly keys: readonly string[];
  /** How many earlier deliveries it still waits for. */
  waitsFor: number;
  readonly followers: Delivery[];
}

/**
 * Decides which deliveries may start: each waits for the earlier ones that share a key with it.
 * They may finish in any order, but leave in the order of the log, so that a checkpoint never
 * passes an event that is unfinished.
 */
export class DeliveryQueue {
  private readonly places = new Map<Delivery, Place>();
  private readonly lastOfKey = new Map<string, Delivery>();
  /** By position. */
  private readonly ready: Delivery[] = [];
  private readonly newEvents: Delivery[] = [];
  private retries: Delivery[] = [];
  private unfinishedBytes = 0;
  private furthestStarted = 0;
  private lastToStart = Infinity;

  get unfinished(): Delivery[] {
    return [...this.places.keys()];
  }

  /** All that have not left, finished or not. */
  get all(): Delivery[] {
    return [...this.retries, ...this.newEvents];
  }

  /** The position of the first new event that has not left. */
  get firstPosition(): number | undefined {
    return this.newEvents[0]?.position;
  }

  get isClosed(): boolean {
    return this.lastToStart < Infinity;
  }

  get hasFinishedRetry(): boolean {
    return this.retries.some(({ outcome }) => outcome);
  }

  /** Bounds the memory of waiting events, and how many finished ones a crash would repeat. */
  hasRoom(pageSize: number): boolean {
    const waitsLessThanAPage = this.places.size < pageSize && this.unfinishedBytes < PAGE_BYTES;
    return waitsLessThanAPage && this.newEvents.length < 10 * pageSize;
  }

  add(delivery: Delivery, keys: readonly string[]): void {
    const place: Place = { keys, waitsFor: 0, followers: [] };
    for (const key of new Set(keys)) {
      const earlier = this.lastOfKey.get(key);
      this.lastOfKey.set(key, delivery);
      if (!earlier) continue;
      this.places.get(earlier)?.followers.push(delivery);
      place.waitsFor++;
    }
    this.places.set(delivery, place);
    this.unfinishedBytes += delivery.bytes;
    (delivery.parkedAttempts === undefined ? this.newEvents : this.retries).push(delivery);
    if (place.waitsFor === 0) this.makeReady(delivery);
  }

  /** Gives the earliest delivery that may start now. */
  start(): Delivery | undefined {
    const [next] = this.ready;
    if (!next || next.position > this.lastToStart) return undefined;
    this.furthestStarted = Math.max(this.furthestStarted, next.position);
    return this.ready.shift();
  }

  finish(delivery: Delivery, outcome: Outcome): void {
    const { keys, followers } = this.places.get(delivery) as Place;
    this.places.delete(delivery);
    this.unfinishedBytes -= delivery.bytes;
    delivery.event = undefined;
    delivery.outcome = outcome;
    for (const key of keys) if (this.lastOfKey.get(key) === delivery) this.lastOfKey.delete(key);
    for (const follower of followers) {
      if (--(this.places.get(follower) as Place).waitsFor === 0) this.makeReady(follower);
    }
  }

  /**
   * Starts nothing beyond a position. By default it only fills the gaps before those that have
   * started, so that the checkpoint can pass them all and none is repeated.
   */
  close(lastToStart = this.furthestStarted): void {
    this.lastToStart = Math.min(this.lastToStart, lastToStart);
  }

  /** Takes out the finished retries, and the new events before the first unfinished one. */
  takeFinished(): Delivery[] {
    const retried = this.retries.filter(({ outcome }) => outcome);
    this.retries = this.retries.filter(({ outcome }) => !outcome);
    const gap = this.newEvents.findIndex(({ outcome }) => !outcome);
    return [...retried, ...this.newEvents.splice(0, gap < 0 ? Infinity : gap)];
  }

  private makeReady(delivery: Delivery): void {
    const before = this.ready.findLastIndex(({ position }) => position < delivery.position);
    this.ready.splice(before + 1, 0, delivery);
  }
}
