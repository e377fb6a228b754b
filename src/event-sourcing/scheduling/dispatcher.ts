import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import { ConsumerLoop } from '../consumers/consumer-loop.js';
import { ResolvedOptions } from '../kernel/options.js';
import { PACE_MS, Pacer } from '../kernel/pacer.js';
import { LogWatcher } from '../store/reads/log-watcher.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { CommandEndings, type Ending } from './command-endings.js';
import { CommandLeases, type Leased, type Wanted } from './command-leases.js';
import { CommandRunner } from './command-runner.js';
import { CommandTable } from './command-table.js';
import { CommandWrites } from './command-writes.js';

/** The topic of the news that commands were stored. No event type can have this name. */
const COMMANDS = '#commands';

/** An outside queue. It carries only the id of a command, whose row stays the one truth. */
export interface Transport {
  readonly takesCommands: boolean;
  /** Delivers the id to a worker's `runOffered`, at least once unless the queue loses it. */
  offer(command: Pick<Leased, 'id' | 'name' | 'attempts'>): Promise<void>;
  /** Starts this process's workers. */
  start(): void;
  stop(): Promise<void>;
}

/**
 * Runs many stored commands at once, so that the writer batches them. Each name has slots of its
 * own: commands that are slow or failing hold up no other kind. Every instance runs one of these;
 * leases keep them apart.
 */
@Injectable()
export class Dispatcher {
  /** Takes the commands that are marked `async`, if it is set. */
  transport: Transport | undefined;
  private readonly ownContext = new AsyncResource('rollbook.commands');
  private readonly running = new Map<Leased, Promise<void>>();
  private taking: Promise<unknown> = Promise.resolve();
  private renewal: NodeJS.Timeout | undefined;
  private renewing: Promise<unknown> = Promise.resolve();
  private readonly offerSlots = new Map<string, LimitFunction>();
  private readonly takes = new Pacer(() => this.startDue(true).catch(this.watcher.warn), 0);
  private unsubscribe: (() => void) | undefined;
  private working = false;
  private stopped = false;

  constructor(
    private readonly leases: CommandLeases,
    private readonly runner: CommandRunner,
    private readonly endings: CommandEndings,
    private readonly watcher: LogWatcher,
    private readonly options: ResolvedOptions,
    table: CommandTable,
    extensions: WriterExtensions,
    consumers: ConsumerLoop,
  ) {
    let stored = false;
    const onStored = (): void => void (stored = true);
    extensions.addParticipant('stored commands', (tx) => new CommandWrites(tx, table, onStored));
    extensions.afterCommit.push(() => {
      if (stored) this.announce();
      stored = false;
    });
    consumers.onStart.push(() => this.follow());
  }

  /** Tells every process that commands were stored. Call it after the commit. */
  announce(): void {
    if (this.unsubscribe) this.takes.request([COMMANDS]);
    this.watcher.announce([COMMANDS]);
  }

  /** Starts as many due commands as there are free slots, and gives their number. */
  private startDue(mayOffer: boolean): Promise<number> {
    const take = async (): Promise<number> => {
      const wanted = this.wanted(mayOffer);
      if (this.stopped || wanted.length === 0) return 0;
      const taken = await this.leases.takeDue(wanted);
      for (const leased of taken) void this.start(leased);
      return taken.length;
    };
    const taken = this.ownContext.runInAsyncScope(() => this.taking.then(take));
    this.taking = taken.catch(() => undefined);
    return taken;
  }

  /** Runs here all that is due, and what that makes due. Gives whether there was anything. */
  async runDue(signal?: AbortSignal): Promise<boolean> {
    for (let worked = false; ; worked = true) {
      signal?.throwIfAborted();
      const wasBusy = this.running.size > 0;
      const started = await this.startDue(false);
      if (!wasBusy && started === 0 && this.running.size === 0) return worked;
      if (this.running.size > 0) await Promise.race(this.running.values());
    }
  }

  /** For a transport's worker. A command that is not there to take is no error. */
  async runOffered(id: string, name: string): Promise<void> {
    const type = this.runner.runnable.find(({ names }) => names.includes(name));
    if (!type) return;
    const slots =
      this.offerSlots.get(type.name) ??
      pLimit(type.concurrency ?? this.options.commands.concurrency);
    this.offerSlots.set(type.name, slots);
    const run = async (): Promise<void> => {
      const leased = await this.leases.takeOffered(id, type.names, type.version);
      if (leased) await this.start(leased);
    };
    await slots(() => this.ownContext.runInAsyncScope(run));
  }

  /** Takes no more, and lets the running ones end. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.unsubscribe?.();
    await this.takes.stop();
    await this.taking;
    await this.transport?.stop();
    await Promise.all(this.running.values());
    await this.renewing;
  }

  private follow(): void {
    this.unsubscribe = this.watcher.subscribe<boolean>({
      wants: (topic, isFromThisProcess) => topic === COMMANDS && !isFromThisProcess,
      question: (parameter) => this.leases.anyDueSql(this.wanted(true), parameter),
      onPoll: ({ answer: isAnyDue }) => {
        if (!this.runner.isReady) return this.watcher.pollWithin(PACE_MS);
        if (!this.working) this.transport?.start();
        this.working = true;
        if (isAnyDue) this.takes.runWithin(0);
      },
    });
  }

  private wanted(mayOffer: boolean): Wanted[] {
    const busy = new Map<string, number>();
    for (const { name } of this.running.keys()) busy.set(name, (busy.get(name) ?? 0) + 1);
    return this.runner.runnable
      .flatMap(({ names, version, async, concurrency }) =>
        names.map((name) => ({
          name,
          version,
          most: (concurrency ?? this.options.commands.concurrency) - (busy.get(name) ?? 0),
          offer: mayOffer && async && this.transport?.takesCommands === true,
        })),
      )
      .filter(({ most }) => most > 0);
  }

  private start(leased: Leased): Promise<void> {
    const ended = this.run(leased).then(
      (ending) => this.end(leased, ending),
      // Its lease runs out, and it is taken again.
      (trouble: unknown) => {
        this.watcher.warn(trouble);
        this.end(leased);
      },
    );
    this.running.set(leased, ended);
    this.renewal ??= setInterval(() => {
      this.renewing = this.leases.renew([...this.running.keys()]).catch(() => undefined);
    }, this.options.consumers.leaseMs / 3);
    return ended;
  }

  private async run(leased: Leased): Promise<Ending> {
    if (leased.offered) await this.transport?.offer(leased);
    const ending = leased.offered
      ? this.endings.offered(leased)
      : await this.runner.attempt(leased);
    await this.endings.record(ending);
    return ending;
  }

  private end(leased: Leased, ending?: Ending): void {
    this.running.delete(leased);
    if (this.running.size === 0) {
      clearInterval(this.renewal);
      this.renewal = undefined;
    }
    if (!ending || !this.unsubscribe) return;
    // A slot is free. The pause lets all the commands that ended together free theirs.
    this.takes.runWithin(1);
    // Polling finds a retry that is further off soon enough.
    if (ending.delayMs && ending.delayMs <= this.options.consumers.pollIntervalMs) {
      setTimeout(() => this.takes.runWithin(0), ending.delayMs + 1).unref();
    }
  }
}
