import { AsyncResource } from 'node:async_hooks';
import { Injectable, Logger } from '@nestjs/common';
import { messageOf } from '../kernel/failures.js';
import { ResolvedOptions } from '../kernel/options.js';
import { LogWatcher } from '../store/reads/log-watcher.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { CommandTable } from './command-table.js';
import { CommandWrites } from './command-writes.js';
import { Dispatcher } from './dispatcher.js';

/** Most commits store no command, so news of a commit causes a look only this often. */
const QUIET_MS = 250;

/** Decides when this process looks for due commands. Every instance runs one; leases keep them apart. */
@Injectable()
export class DispatchLoop {
  private readonly logger = new Logger('ScheduledCommands');
  private readonly ownContext = new AsyncResource('rollbook.dispatch');
  private unsubscribe: (() => void) | undefined;
  private planned: { at: number; timer: NodeJS.Timeout } | undefined;
  private readonly retries = new Set<NodeJS.Timeout>();
  private looking = false;
  private lookAgain = false;
  private lookedAt = -Infinity;
  private lastTrouble: string | undefined;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly watcher: LogWatcher,
    private readonly options: ResolvedOptions,
    table: CommandTable,
    extensions: WriterExtensions,
  ) {
    let stored = false;
    const onStored = (): void => void (stored = true);
    extensions.addParticipant(
      'stored commands',
      (transaction) => new CommandWrites(transaction, table, onStored),
    );
    extensions.afterCommit.push(() => {
      if (stored) this.announce();
      stored = false;
    });
    dispatcher.onEnded = (ending, trouble) => {
      if (!ending) return this.report(trouble);
      this.lookIn(0);
      if (ending.delayMs) this.retryIn(ending.delayMs);
    };
  }

  start(): void {
    this.unsubscribe ??= this.watcher.subscribe(() =>
      this.lookIn(Math.max(0, this.lookedAt + QUIET_MS - performance.now())),
    );
    this.lookIn(0);
  }

  stop(): Promise<void> {
    this.unsubscribe?.();
    this.unsubscribe = undefined;
    for (const timer of [...this.retries, this.planned?.timer]) clearTimeout(timer);
    return this.dispatcher.stop();
  }

  /** Tells every process that commands were stored. Call it after the commit. */
  announce(): void {
    this.lookIn(0);
    this.watcher.announce();
  }

  /** Polling finds a retry that is further off soon enough. */
  private retryIn(ms: number): void {
    if (!this.unsubscribe || ms > this.options.consumers.pollIntervalMs) return;
    const timer = setTimeout(() => {
      this.retries.delete(timer);
      this.lookIn(0);
    }, ms + 1);
    this.retries.add(timer);
  }

  private lookIn(ms: number): void {
    const at = performance.now() + ms;
    if (!this.unsubscribe || (this.planned && this.planned.at <= at)) return;
    clearTimeout(this.planned?.timer);
    const timer = this.ownContext.runInAsyncScope(() => setTimeout(() => void this.look(), ms));
    this.planned = { at, timer };
  }

  private async look(): Promise<void> {
    this.planned = undefined;
    this.lookAgain = this.looking;
    if (this.looking) return;
    this.looking = true;
    this.lookedAt = performance.now();
    try {
      await this.dispatcher.startDue(true);
    } catch (error) {
      this.report(error);
    }
    this.looking = false;
    if (this.lookAgain) this.lookIn(0);
  }

  /** Trouble of the engine itself, such as a database that is down. The next poll tries again. */
  private report(error: unknown): void {
    const message = messageOf(error);
    if (message !== this.lastTrouble) this.logger.warn(`Stored commands cannot run: ${message}`);
    this.lastTrouble = message;
  }
}
