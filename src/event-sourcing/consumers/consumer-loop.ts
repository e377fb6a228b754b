import { AsyncResource } from 'node:async_hooks';
import { setImmediate as yieldToEventLoop, setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import { messageOf } from '../kernel/failures.js';
import { ResolvedOptions } from '../kernel/options.js';
import { LogWatcher } from '../store/reads/log-watcher.js';
import { Checkpoints, type Outlook } from './checkpoints/checkpoints.js';
import { type Consumer, ConsumerCatalog } from './consumer-catalog.js';
import { DurableRunner } from './durable/durable-runner.js';
import { InlineCatchUp } from './inline/inline-catch-up.js';
import { Projection } from './projectors/projection.js';
import { ProjectorRunner } from './projectors/projector-runner.js';
import type { Turn } from './turn.js';

/** Lets a few commits gather between looks, so that a busy writer does not cause a batch for each. */
const GATHER_MS = 20;

/** Milliseconds until a consumer has work that it may do; undefined if it has none. */
export function dueIn(outlook: Outlook): number | undefined {
  const { halted, phase, position, head, waitMs, leaseWaitMs, parkedWaitMs } = outlook;
  if (halted || phase === 'finished') return undefined;
  const work = position < head || phase !== 'active' ? 0 : parkedWaitMs;
  return work === null ? undefined : Math.max(work, waitMs, leaseWaitMs);
}

/** Gives turns to the consumers that have work. Every instance runs one; checkpoints keep them apart. */
@Injectable()
export class ConsumerLoop {
  private readonly logger = new Logger('Consumers');
  private readonly ownContext = new AsyncResource('rollbook.consumers');
  private readonly running = new Map<string, Promise<unknown>>();
  private readonly stopping = new AbortController();
  private readonly projectorSlots: LimitFunction;
  private loop: Promise<void> | undefined;
  private wake = (): void => undefined;
  private lastTrouble: string | undefined;

  constructor(
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly projectors: ProjectorRunner,
    private readonly durables: DurableRunner,
    private readonly inline: InlineCatchUp,
    private readonly watcher: LogWatcher,
    options: ResolvedOptions,
  ) {
    this.projectorSlots = pLimit(options.consumers.concurrency);
  }

  start(): void {
    if (this.catalog.all.length === 0) return;
    this.loop ??= this.ownContext.runInAsyncScope(() => this.run());
  }

  /** Lets the running turns end. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await this.loop;
    await Promise.allSettled(this.running.values());
  }

  /** One turn for a consumer that is due, or the wait for the turn that this process is giving it. */
  async turn(consumer: Consumer, outlook: Outlook): Promise<Turn> {
    const current = this.running.get(consumer.id);
    if (current || this.stopping.signal.aborted) {
      await current?.catch(() => undefined);
      return { result: 'blocked' };
    }
    const turn = this.ownContext.runInAsyncScope(() => this.dispatch(consumer, outlook));
    this.running.set(consumer.id, turn);
    try {
      return await turn;
    } finally {
      this.running.delete(consumer.id);
    }
  }

  private async run(): Promise<void> {
    const unsubscribe = this.watcher.subscribe(() => this.wake());
    // The first pause also lets Nest finish binding the handlers that consumers send commands to.
    await sleep(GATHER_MS);
    while (!this.stopping.signal.aborted) {
      const woken = new Promise<void>((resolve) => (this.wake = resolve));
      const gathered = sleep(GATHER_MS);
      const waitMs = await this.startDueTurns().catch((error: unknown) => this.report(error));
      const timer = waitMs === undefined ? undefined : setTimeout(this.wake, waitMs + 1);
      await Promise.all([woken, gathered]);
      clearTimeout(timer);
    }
    unsubscribe();
  }

  /** Returns the time until the next consumer falls due by itself. */
  private async startDueTurns(): Promise<number | undefined> {
    const idle = this.catalog.all.filter(({ id }) => !this.running.has(id));
    let soonest: number | undefined;
    for (const outlook of await this.checkpoints.outlook(idle.map(({ id }) => id))) {
      const waitMs = dueIn(outlook);
      const consumer = idle.find(({ id }) => id === outlook.id) as Consumer;
      if (waitMs === 0)
        this.keepTurning(consumer, outlook).catch((error: unknown) => this.report(error));
      else if (waitMs !== undefined) soonest = Math.min(waitMs, soonest ?? waitMs);
    }
    return soonest;
  }

  private async keepTurning(consumer: Consumer, first: Outlook): Promise<void> {
    for (let outlook = first; ;) {
      const turn = await this.turn(consumer, outlook);
      this.lastTrouble = undefined;
      // Whoever has a blocked consumer looks again when it is done.
      if (turn.result === 'blocked') return;
      if (turn.result === 'failed' || turn.position >= turn.head) return this.wake();
      outlook = { ...outlook, position: turn.position, head: turn.head };
    }
  }

  private async dispatch(consumer: Consumer, outlook: Outlook): Promise<Turn> {
    // The embedded database answers without ever leaving the microtask queue.
    await yieldToEventLoop();
    if (!(consumer instanceof Projection)) {
      return this.durables.turn(consumer, outlook, this.stopping.signal);
    }
    if (consumer.kind !== 'inline-projector' || outlook.phase !== 'active') {
      return this.projectorSlots(() => this.projectors.turn(consumer));
    }
    await this.inline.level(outlook);
    return { result: 'moved', position: outlook.head, head: outlook.head };
  }

  /** Trouble of the engine itself, such as a database that is down. The next poll tries again. */
  private report(error: unknown): undefined {
    const message = messageOf(error);
    if (message !== this.lastTrouble) this.logger.warn(`Consumers cannot run now: ${message}`);
    this.lastTrouble = message;
  }
}
