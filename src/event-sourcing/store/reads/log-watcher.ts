import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { PoolClient } from 'pg';
import type { QueryRunner } from 'typeorm';
import { Database } from '../../database/database.js';
import { WriterExtensions } from '../writer/writer-extensions.js';

/** A busy writer notifies at most this often. */
const NOTIFY_PAUSE_MS = 20;
/** A smaller pool cannot spare a connection for LISTEN. */
const MIN_POOL_TO_LISTEN = 3;

/**
 * Tells listeners that there may be something new: at once for this process's commits, by NOTIFY
 * for those of others, and at every poll interval, which is the guarantee.
 */
@Injectable()
export class LogWatcher {
  private readonly listeners = new Set<() => void>();
  private readonly ownContext = new AsyncResource('rollbook.watcher');
  private readonly channel: string;
  private poll: NodeJS.Timeout | undefined;
  private listening: Promise<QueryRunner | undefined> | undefined;
  private notifying: Promise<void> | undefined;
  private owesNotice = false;
  private closed = false;

  constructor(
    private readonly database: Database,
    extensions: WriterExtensions,
  ) {
    this.channel = `rollbook_${database.lockKey('channel').replace('-', '_')}`;
    extensions.afterCommit.push(({ events }) => {
      if (events.length > 0) this.announce();
    });
  }

  get isClosed(): boolean {
    return this.closed;
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    if (!this.closed) this.poll ??= this.ownContext.runInAsyncScope(() => this.startPolling());
    return () => this.listeners.delete(listener);
  }

  /** Wakes the listeners of every process. Call it after the commit. */
  announce(): void {
    this.ownContext.runInAsyncScope(() => {
      this.wake();
      if (!this.database.options.notifications || this.closed) return;
      this.owesNotice = true;
      this.notifying ??= this.notify();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.poll);
    this.wake();
    await this.notifying;
    const runner = await this.listening;
    await runner?.query(`UNLISTEN ${this.channel}`).catch(() => undefined);
    await runner?.release();
  }

  private readonly wake = (): void => {
    for (const listener of this.listeners) listener();
  };

  private startPolling(): NodeJS.Timeout {
    const { options, poolSize } = this.database;
    const keepListening = (): void => {
      if (!options.notifications || poolSize < MIN_POOL_TO_LISTEN) return;
      this.listening ??= this.listen();
    };
    keepListening();
    return setInterval(() => {
      keepListening();
      this.wake();
    }, options.consumers.pollIntervalMs);
  }

  private async listen(): Promise<QueryRunner | undefined> {
    const runner = this.database.dataSource.driver.createQueryRunner('master');
    try {
      const client = (await runner.connect()) as PoolClient;
      client.on('notification', this.wake).once('end', () => (this.listening = undefined));
      await client.query(`LISTEN ${this.channel}`);
      this.wake();
      return runner;
    } catch {
      // The next poll tries again.
      this.listening = undefined;
      await runner.release();
      return undefined;
    }
  }

  /** Never inside the writer's transaction: there, NOTIFY would serialise all commits of the server. */
  private async notify(): Promise<void> {
    while (this.owesNotice) {
      this.owesNotice = false;
      // A lost notice only delays the others until they poll.
      await this.database.dataSource.query(`NOTIFY ${this.channel}`).catch(() => undefined);
      if (!this.closed) await sleep(NOTIFY_PAUSE_MS);
    }
    this.notifying = undefined;
  }
}
