import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { KeyWrapping } from '../store/keys/key-wrapping.js';
import { checkCount } from '../store/reads/event-reader.js';
import { LogWatcher, URGENT } from '../store/reads/log-watcher.js';
import { type BatchResult, type Checkpoint, NO_FAILURE } from './checkpoints/checkpoint.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import { type Consumer, ConsumerCatalog } from './consumer-catalog.js';
import { ConsumerLoop, nextBatchInMs } from './consumer-loop.js';
import { ConsumerRegistration } from './consumer-registration.js';
import { type ConsumerReport, ConsumerReports, type ParkedEvent } from './consumer-reports.js';
import { ParkedEvents } from './durable/parked-events.js';
import { ConsumerBehind, ConsumerFailed, UnknownConsumer, wrongState } from './errors.js';
import { IdleCheckpoints, isIdleAndBehind } from './idle-checkpoints.js';
import { CATCH_UP_LIMIT } from './inline/inline-stage.js';

/** Options of `Consumers.waitFor`. */
export interface WaitOptions {
  /** Default: 5,000. */
  readonly timeoutMs?: number;
}

const BLOCKED_PAUSE_MS = 25;

/** Watches and steers consumers. Wherever a name is taken, an `id` of a report works too. */
@Injectable()
export class Consumers {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly reports: ConsumerReports,
    private readonly parkedEvents: ParkedEvents,
    private readonly registration: ConsumerRegistration,
    private readonly loop: ConsumerLoop,
    private readonly idle: IdleCheckpoints,
    private readonly watcher: LogWatcher,
    private readonly wrapping: KeyWrapping,
  ) {}

  /** Every consumer that the store knows. */
  list(): Promise<ConsumerReport[]> {
    return this.reports.all();
  }

  async get(name: string): Promise<ConsumerReport> {
    const all = await this.list();
    const own = this.catalog.all.find((consumer) => consumer.name === name)?.id;
    const named = all.filter((report) => report.name === name);
    const found = all.find(({ id }) => id === (own ?? name)) ?? (named.length === 1 && named[0]);
    if (found) return found;
    const current = new Set(this.catalog.all.map(({ id }) => id));
    throw new UnknownConsumer(
      name,
      all.map((one) => (current.has(one.id) ? one.name : one.id)),
    );
  }

  /** A page of a consumer's parked events, after a position. */
  async parked(name: string, { after = 0, limit = 100 } = {}): Promise<ParkedEvent[]> {
    const { id } = await this.get(name);
    return this.reports.parked(id, checkCount(after, 'after'), checkCount(limit, 'limit'));
  }

  /** False while an inline projector is still being built, or this process lacks the store's master key. */
  async isReady(): Promise<boolean> {
    const inline = this.catalog.inlineProjections;
    const states = await this.checkpoints.states(inline);
    return (
      (await this.wrapping.isUsable()) &&
      states.length === inline.length &&
      states.every(
        ({ phase, halted, head, position }) =>
          halted === 'retired' ||
          (phase === 'active' && (halted !== null || head - position <= CATCH_UP_LIMIT)),
      )
    );
  }

  /** Read-your-writes for a background consumer: resolves once it has passed `position`. */
  async waitFor(
    name: string,
    position: number,
    { timeoutMs = 5_000 }: WaitOptions = {},
  ): Promise<void> {
    checkCount(position, 'position');
    const id = this.catalog.all.find((one) => one.name === name)?.id ?? (await this.get(name)).id;
    const deadline = performance.now() + timeoutMs;
    for (let pauseMs = 5; ; pauseMs = Math.min(100, pauseMs * 2)) {
      const [state] = await this.checkpoints.states([{ id, types: [] }]);
      if (state && state.position >= position) return;
      const left = deadline - performance.now();
      if (state?.halted || left <= 0) {
        const why = state?.halted ? `it is ${state.halted}` : `${timeoutMs} ms have passed`;
        throw new ConsumerBehind(
          `Consumer "${name}" has not reached position ${position}: ${why}.`,
        );
      }
      // Whichever instance has the consumer must not wait to gather a batch.
      if (state && state.head >= position) this.watcher.announce([URGENT + id]);
      await sleep(Math.min(pauseMs, left));
    }
  }

  /** Starts consumers and stored commands in a process that has `runConsumers: false`. */
  start(): void {
    this.loop.start();
  }

  /**
   * Runs consumers, by default all, until each has passed the present head, is halted, or waits to
   * retry. Gives whether there was anything to do.
   */
  async catchUp(names?: readonly string[], signal?: AbortSignal): Promise<boolean> {
    const ids = names && (await Promise.all(names.map(async (name) => (await this.get(name)).id)));
    const consumers = this.catalog.all.filter(({ id }) => ids?.includes(id) ?? true);
    let worked = false;
    for (let target: number | undefined; ; worked = true) {
      signal?.throwIfAborted();
      const states = await this.checkpoints.states(consumers);
      const head = (target ??= states[0]?.head ?? 0);
      const idle: Consumer[] = [];
      const batches: Promise<BatchResult>[] = [];
      for (const consumer of consumers) {
        const state = states.find(({ id }) => id === consumer.id);
        if (!state) continue;
        const upToHead = { ...state, head };
        if (isIdleAndBehind(consumer, upToHead)) idle.push(consumer);
        else if (nextBatchInMs(consumer, upToHead) === 0)
          batches.push(this.loop.runBatch(consumer, state));
      }
      if (idle.length + batches.length === 0) return worked;
      const [moved, ...results] = await Promise.all([this.idle.move(idle), ...batches]);
      const isBlocked = moved === 0 && results.every(({ result }) => result === 'blocked');
      if (isBlocked) await sleep(BLOCKED_PAUSE_MS);
    }
  }

  /** The release step: tries failed consumers again and brings all to the head, or throws `ConsumerFailed`. */
  async boot(names?: readonly string[], signal?: AbortSignal): Promise<ConsumerReport[]> {
    const own = this.catalog.all.map(({ name }) => name);
    const reports = (): Promise<ConsumerReport[]> =>
      Promise.all((names ?? own).map((name) => this.get(name)));
    for (const { id, status, failure } of await reports()) {
      if (failure && status !== 'paused') await this.retry(id);
    }
    await this.catchUp(names, signal);
    const after = await reports();
    const failures = after.flatMap(({ name, status, failure }) =>
      failure && status !== 'paused'
        ? `"${name}" failed at position ${failure.position ?? 'none'}: ${failure.error}`
        : [],
    );
    if (failures.length > 0)
      throw new ConsumerFailed(`Not every consumer booted. ${failures.join(' ')}`);
    return after;
  }

  /** Stops a consumer after the batch or event that it is working on. */
  pause(name: string): Promise<ConsumerReport> {
    return this.change(name, () => Promise.resolve({ halted: 'paused' }));
  }

  resume(name: string): Promise<ConsumerReport> {
    return this.change(name, ({ halted }) => {
      if (halted === 'failed')
        throw wrongState(`Consumer "${name}" has failed. Retry it, or skip its event.`);
      return Promise.resolve({ halted: null });
    });
  }

  /** Tries a failed consumer's event and its parked events again, now. */
  retry(name: string): Promise<ConsumerReport> {
    return this.change(name, async ({ id, halted }, tx) => {
      await this.parkedEvents.retryAll(tx, id);
      return { ...NO_FAILURE, halted: halted === 'paused' ? halted : null };
    });
  }

  /** Gives up the event at which a consumer is failing or, with a position, a parked event. */
  skip(name: string, position?: number): Promise<ConsumerReport> {
    return this.change(name, async ({ id, halted, failedPosition, skipped }, tx) => {
      const target = position ?? failedPosition;
      const noted = { skipped: [...skipped, target ?? 0] };
      if (target !== null && target === failedPosition) {
        // Taking the lease keeps a running attempt at this event from storing its outcome.
        const passed = { position: target, leaseToken: null, leaseUntil: null };
        return { ...noted, ...NO_FAILURE, ...passed, halted: halted === 'paused' ? halted : null };
      }
      if (target !== null && (await this.parkedEvents.release(tx, id, target))) return noted;
      const what =
        target === null
          ? 'is not failing at an event'
          : `has no failed or parked event at position ${target}`;
      throw wrongState(`Consumer "${name}" ${what}, so there is nothing to skip.`);
    });
  }

  /** Stops a projector for good, and runs its `tearDown`. Its tables stay until `remove`. */
  async retire(name: string): Promise<ConsumerReport> {
    const { id, status } = await this.get(name);
    const projection = this.catalog.projections.find((one) => one.id === id);
    if (!projection) {
      throw wrongState(`"${name}" is no projector of this release, so it has no tearDown to run.`);
    }
    // Once an inline projector is paused, writers do not wait for its `tearDown`.
    if (status !== 'retired') await this.pause(id);
    await this.registration.retire(projection, await projection.copy(this.database, 'rebuild'));
    return this.get(id);
  }

  /** Drops the checkpoint and tables of a detached consumer, or of a rebuild that was left unfinished. */
  async remove(name: string): Promise<void> {
    const { id, kind } = await this.get(name);
    if (this.catalog.all.some((consumer) => consumer.id === id)) {
      throw wrongState(
        `Consumer "${name}" is part of this release. Take its code out first, or rebuild it.`,
      );
    }
    const live = this.catalog.projections.find((projection) => id.startsWith(`${projection.id}/`));
    const copy = await live?.copy(this.database, kind === 'verify' ? kind : 'rebuild');
    await this.registration.remove(id, copy);
  }

  private async change(
    name: string,
    decide: (checkpoint: Checkpoint, tx: Transaction) => Promise<Partial<Checkpoint>>,
  ): Promise<ConsumerReport> {
    const { id } = await this.get(name);
    await this.database.limitedTransaction(async (tx) => {
      const checkpoints = this.checkpoints.repository(tx);
      const checkpoint = await checkpoints.findOneOrFail({
        where: { id },
        lock: { mode: 'for_no_key_update' },
      });
      if (checkpoint.halted === 'retired') {
        throw wrongState(`The projector "${name}" is retired. A rebuild brings it back.`);
      }
      await checkpoints.update({ id }, await decide(checkpoint, tx));
    });
    this.watcher.announce();
    return this.get(id);
  }
}
