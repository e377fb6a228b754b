import { AsyncResource } from 'node:async_hooks';
import { setImmediate as yieldToEventLoop, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import { ResolvedOptions } from '../kernel/options.js';
import { PACE_MS } from '../kernel/pacer.js';
import { Shutdown } from '../kernel/shutdown.js';
import { LogWatcher, type Poll, type Subscriber, URGENT } from '../store/reads/log-watcher.js';
import { type BatchResult, type ConsumerState, KEEP_LEASE_MS } from './checkpoints/checkpoint.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import { type Consumer, ConsumerCatalog } from './consumer-catalog.js';
import { DurableRunner } from './durable/durable-runner.js';
import { IdleCheckpoints, type IdleConsumer, isIdleAndBehind } from './idle-checkpoints.js';
import { InlineCatchUp } from './inline/inline-catch-up.js';
import { Projection } from './projectors/projection.js';
import { ProjectorRunner } from './projectors/projector-runner.js';

/** However often other consumers cause a poll, a consumer's batches start at least this far apart. */
const MIN_BATCH_GAP_MS = 50;
/** Lets Nest finish binding the handlers that consumers send commands to. */
const START_DELAY_MS = 20;

/** Milliseconds until a consumer has a batch to run, leases aside; undefined if it has none. */
export function nextBatchInMs(consumer: Consumer, state: ConsumerState): number | undefined {
  if (state.halted || state.phase === 'finished') return undefined;
  const isBehind = state.position < state.head && !isIdleAndBehind(consumer, state);
  const waitMs = isBehind || state.phase !== 'active' ? 0 : state.parkedWaitMs;
  return waitMs === null ? undefined : Math.max(waitMs, state.retryInMs);
}

/**
 * Runs a batch of each consumer for which a poll finds work. Every instance runs one of these;
 * locks and leases on the checkpoints keep them apart.
 */
@Injectable()
export class ConsumerLoop {
  /** Other background work, which starts when the consumers do. */
  readonly onStart: (() => void)[] = [];
  private readonly ownContext = new AsyncResource('rollbook.consumers');
  private readonly projectorSlots: LimitFunction;
  private readonly running = new Map<string, Promise<unknown>>();
  private readonly lastBatchAt = new Map<string, number>();
  /** The consumers that a `waitFor` is waiting for. */
  private readonly awaited = new Set<string>();
  /** The inline projectors that have been level with the log while this process ran. */
  private readonly serving = new Set<string>();
  private runsAllFrom = Infinity;
  private unsubscribe: (() => void) | undefined;

  constructor(
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly idle: IdleCheckpoints,
    private readonly projectors: ProjectorRunner,
    private readonly durables: DurableRunner,
    private readonly inline: InlineCatchUp,
    private readonly watcher: LogWatcher,
    private readonly shutdown: Shutdown,
    options: ResolvedOptions,
  ) {
    this.projectorSlots = pLimit(options.consumers.concurrency);
  }

  private get isStarted(): boolean {
    return this.runsAllFrom < Infinity;
  }

  start(): void {
    if (this.isStarted || this.shutdown.hasBegun) return;
    this.runsAllFrom = performance.now() + START_DELAY_MS;
    const consumers = this.catalog.all;
    this.follow(consumers, {
      wants: (topic, isFromThisProcess) =>
        consumers.some(({ id, kind, types }) => {
          if (topic.startsWith(URGENT)) return topic === URGENT + id;
          // The writer has already given this process's events to its inline projectors.
          if (kind === 'inline-projector' && isFromThisProcess) return false;
          return types.length === 0 || types.includes(topic);
        }),
    });
    for (const start of this.onStart) start();
  }

  /**
   * For a process that runs no consumers. It still serves the rows of its inline projectors, so it
   * must catch them up with what a release that lacks them writes.
   */
  keepInlineProjectorsLevel(): void {
    if (!this.unsubscribe) this.follow(this.catalog.inlineProjections);
  }

  /** Lets the running batches end, and hands the consumers to the other instances. */
  async stop(): Promise<void> {
    this.unsubscribe?.();
    await Promise.allSettled([...this.running.values(), this.idle.settled]);
    if (!this.isStarted || this.lastBatchAt.size === 0) return;
    await this.checkpoints.releaseLeases([...this.lastBatchAt.keys()]).catch(this.watcher.warn);
    this.watcher.announce();
  }

  /** Runs one batch of a consumer that has work, or waits a while for the one that is running here. */
  async runBatch(consumer: Consumer, state: ConsumerState, follows = false): Promise<BatchResult> {
    const current = this.running.get(consumer.id);
    if (current || this.shutdown.hasBegun) {
      // A batch that follows the log need never end, so the caller must get to look at its progress.
      if (current) await Promise.race([Promise.allSettled([current]), sleep(PACE_MS)]);
      return { result: 'blocked' };
    }
    const startedAt = performance.now();
    const batch = this.ownContext.runInAsyncScope(() => this.runByKind(consumer, state, follows));
    this.running.set(consumer.id, batch);
    this.lastBatchAt.set(consumer.id, startedAt);
    try {
      const outcome = await batch;
      if (outcome.result === 'moved') this.idle.movedHere(consumer.id, outcome.position);
      // News that came during the batch was ignored, and a kept lease needs another look.
      const isUrgent = outcome.result === 'failed' || this.awaited.has(consumer.id);
      const waitMs = isUrgent ? 0 : startedAt + PACE_MS - performance.now();
      if (this.isStarted || this.serving.has(consumer.id)) this.watcher.pollWithin(waitMs);
      return outcome;
    } finally {
      this.running.delete(consumer.id);
    }
  }

  private follow(consumers: Consumer[], news: Pick<Subscriber, 'wants'> = {}): void {
    this.unsubscribe?.();
    if (consumers.length === 0) return;
    this.unsubscribe = this.watcher.subscribe<ConsumerState[]>({
      ...news,
      question: (parameter) => this.checkpoints.statesSql(consumers, parameter),
      onPoll: (poll) => this.onPoll(consumers, poll),
    });
  }

  private onPoll(consumers: Consumer[], { answer, topics }: Poll<ConsumerState[]>): void {
    const now = performance.now();
    const idle: IdleConsumer[] = [];
    const unusedLeases: string[] = [];
    for (const consumer of consumers) {
      const { id, kind } = consumer;
      const state = answer.find((one) => one.id === id);
      if (topics.includes(URGENT + id)) this.awaited.add(id);
      if (state) this.durables.offer(state);
      if (!state || this.running.has(id)) continue;
      if (kind === 'inline-projector' && state.phase === 'active') this.serving.add(id);
      const startsInMs = this.serving.has(id) ? 0 : this.runsAllFrom - now;
      if (startsInMs === Infinity) continue;

      const isAwaited = this.awaited.delete(id);
      const sinceBatchMs = now - (this.lastBatchAt.get(id) ?? -Infinity);
      const workInMs = nextBatchInMs(consumer, state);
      const gapMs = isAwaited ? 0 : MIN_BATCH_GAP_MS - sinceBatchMs;
      const waitMs = Math.max(workInMs ?? Infinity, state.leaseWaitMs, gapMs, startsInMs);
      if (waitMs <= 0) {
        this.runUntilLevel(consumer, state).catch(this.watcher.warn);
        continue;
      }
      this.watcher.pollWithin(waitMs);
      if (isIdleAndBehind(consumer, state)) idle.push({ consumer, state, isAwaited });
      if (!state.isLeasedHere) continue;
      // The others leave the consumer to this process, which may get no notification of their commits.
      if (sinceBatchMs < KEEP_LEASE_MS) this.watcher.pollWithin(PACE_MS);
      else if (!(consumer instanceof Projection)) unusedLeases.push(id);
    }
    this.idle.release(unusedLeases);
    this.idle.moveWhenDue(idle);
  }

  private async runUntilLevel(consumer: Consumer, first: ConsumerState): Promise<void> {
    for (let state = first; ;) {
      const batch = await this.runBatch(consumer, state, true);
      if (batch.result !== 'moved' || batch.position >= batch.head) return;
      state = { ...state, position: batch.position, head: batch.head };
    }
  }

  private async runByKind(
    consumer: Consumer,
    state: ConsumerState,
    follows: boolean,
  ): Promise<BatchResult> {
    // The embedded database answers without ever leaving the microtask queue.
    await yieldToEventLoop();
    await this.idle.settled;
    if (!(consumer instanceof Projection)) return this.durables.runBatch(consumer, state, follows);
    if (consumer.kind !== 'inline-projector' || state.phase !== 'active') {
      return this.projectorSlots(() => this.projectors.runBatch(consumer));
    }
    await this.inline.level(state);
    return { result: 'moved', position: state.head, head: state.head };
  }
}
