import { AsyncResource } from 'node:async_hooks';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { StoreUnavailable } from '../../kernel/failures.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { BatchRecovery } from './batch-recovery.js';
import type { QueuedWrite } from './write.js';

/** The one queue of a process. It hands on all that waits, one transaction at a time. */
@Injectable()
export class WriteQueue {
  private readonly waiting: QueuedWrite[] = [];
  /** The loop serves everyone, so it must not run in the context of whoever woke it. */
  private readonly ownContext = new AsyncResource('rollbook.writer');
  private running: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly recovery: BatchRecovery,
    private readonly options: ResolvedOptions,
  ) {}

  get length(): number {
    return this.waiting.length;
  }

  push(queued: QueuedWrite): void {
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
      const writes = this.waiting.splice(0, 1);
      const fill = (): void => this.fill(writes);
      fill();
      await this.recovery.run({ writes, fill });
    } while (this.waiting.length > 0);
    this.running = undefined;
  }

  /** Moves waiting writes into a batch, in order. The work of `transactional` shares with nobody. */
  private fill(batch: QueuedWrite[]): void {
    if (batch[0]?.work) return;
    const most = Math.min(this.waiting.length, this.options.writer.maxBatchSize - batch.length);
    let count = 0;
    while (count < most && !this.waiting[count]?.work) count++;
    for (const write of this.waiting.splice(0, count)) batch.push(write);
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
