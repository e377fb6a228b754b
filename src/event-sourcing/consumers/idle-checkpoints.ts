import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { LogWatcher, UNWANTED_NEWS_MS } from '../store/reads/log-watcher.js';
import type { ConsumerState } from './checkpoints/checkpoint.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import type { Consumer } from './consumer-catalog.js';

export interface IdleConsumer {
  readonly consumer: Consumer;
  readonly state: ConsumerState;
  /** Whether a `waitFor` is waiting for it. */
  readonly isAwaited: boolean;
}

/** Whether all that lies between a background consumer and the head is events that it does not want. */
export function isIdleAndBehind({ kind }: Consumer, state: ConsumerState): boolean {
  const isFollowing = state.phase === 'active' && !state.halted && state.attempts === 0;
  return (
    kind !== 'inline-projector' && isFollowing && !state.hasEvents && state.position < state.head
  );
}

/** Looks after the checkpoints of consumers that have nothing to do, all in one statement. */
@Injectable()
export class IdleCheckpoints {
  /** Batches wait for this, so that they neither find their row locked nor lose their new lease. */
  settled: Promise<unknown> = Promise.resolve();
  private readonly ownContext = new AsyncResource('rollbook.checkpoints');
  /** Where each checkpoint stood when this process last moved it, or last could have. */
  private readonly positions = new Map<string, number>();
  private nextMoveAt = 0;

  constructor(
    private readonly checkpoints: Checkpoints,
    private readonly watcher: LogWatcher,
  ) {}

  /** Moves the awaited ones to the head now, and all of them once a second. */
  moveWhenDue(idle: readonly IdleConsumer[]): void {
    if (idle.length === 0) return;
    const now = performance.now();
    const isDue = now >= this.nextMoveAt;
    if (isDue) this.nextMoveAt = now + UNWANTED_NEWS_MS;
    const moving = idle.filter(({ state: { id, position }, isAwaited }) => {
      // One that another instance has moved within the last second is left to that instance.
      const isUnmoved = position === (this.positions.get(id) ?? position);
      if (isDue) this.positions.set(id, position);
      return isAwaited || (isDue && isUnmoved);
    });
    if (moving.length < idle.length) this.watcher.pollWithin(this.nextMoveAt - now);
    this.move(moving.map(({ consumer }) => consumer)).catch(this.watcher.warn);
  }

  /** Moves them to the head, and gives how many have moved. */
  async move(consumers: readonly Consumer[]): Promise<number> {
    if (consumers.length === 0) return 0;
    return this.inOrder(async () => {
      const moved = await this.checkpoints.passUnwantedEvents(consumers);
      for (const { id } of consumers) {
        const position = moved.find((one) => one.id === id)?.position;
        if (position === undefined) await this.checkpoints.evictFrozenHolder(id);
        else this.movedHere(id, position);
      }
      if (moved.length < consumers.length) this.watcher.pollWithin(UNWANTED_NEWS_MS);
      return moved.length;
    });
  }

  movedHere(id: string, position: number): void {
    this.positions.set(id, position);
  }

  release(ids: readonly string[]): void {
    if (ids.length === 0) return;
    // Another instance may have left a new event to this one, just before the lease was given up.
    this.inOrder(() => this.checkpoints.releaseLeases(ids)).then(
      () => this.watcher.pollWithin(0),
      this.watcher.warn,
    );
  }

  private inOrder<T>(work: () => Promise<T>): Promise<T> {
    const done = this.ownContext.runInAsyncScope(() => this.settled.then(work));
    this.settled = done.catch(() => undefined);
    return done;
  }
}
