import { AsyncResource } from 'node:async_hooks';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { StoreUnavailable } from '../../kernel/failures.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { BatchRunner, type QueuedEntry, type QueuedWork } from './batch-runner.js';

type Queued = QueuedEntry | QueuedWork;

/** The one queue of a process. It hands on all that waits, one transaction at a time. */
@Injectable()
export class WriteQueue {
  private readonly waiting: Queued[] = [];
  /** The loop serves everyone, so it must not run in the context of whoever woke it. */
  private readonly ownContext = new AsyncResource('rollbook.writer');
  private running: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly runner: BatchRunner,
    private readonly options: ResolvedOptions,
  ) {}

  get length(): number {
    return this.waiting.length;
  }

  push(queued: Queued): void {
    if (this.closed) throw new StoreUnavailable('The application is shutting down.');
    if (this.waiting.length >= this.options.writer.maxQueueSize) {
      throw new StoreUnavailable(`${this.waiting.length} writes are waiting already.`);
    }
    this.waiting.push(queued);
    this.running ??= this.ownContext.runInAsyncScope(() => this.run());
  }

  /** Resolves when nothing waits and nothing is being written. */
  async idle(): Promise<void> {
    while (this.running) await this.running;
  }

  /** Refuses new writes and finishes the accepted ones. */
  close(): Promise<void> {
    this.closed = true;
    return this.idle();
  }

  private async run(): Promise<void> {
    do {
      // Callers that were just answered get to send their next write, and timers get to run.
      await yieldToEventLoop();
      this.dropExpired();
      const first = this.waiting[0];
      if (first && 'work' in first) await this.runner.runAlone(this.waiting.shift() as QueuedWork);
      else await this.runner.runBatch(this.takeBatch());
    } while (this.waiting.length > 0);
    this.running = undefined;
  }

  private takeBatch(): QueuedEntry[] {
    const most = Math.min(this.waiting.length, this.options.writer.maxBatchSize);
    let size = 0;
    while (size < most && !('work' in (this.waiting[size] as Queued))) size++;
    return this.waiting.splice(0, size) as QueuedEntry[];
  }

  private dropExpired(): void {
    const { waitLimitMs } = this.options.writer;
    const oldest = performance.now() - waitLimitMs;
    while (this.waiting[0] && this.waiting[0].queuedAt < oldest) {
      const error = new StoreUnavailable(`The write did not get its turn in ${waitLimitMs} ms.`);
      this.waiting.shift()?.settle({ ok: false, error });
    }
  }
}
