import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import type * as BullMq from 'bullmq';
import { codeOf } from '../../database/sql-errors.js';
import { withTimeLimit } from '../../database/time-limit.js';
import { DomainError } from '../../kernel/refusals.js';
import { BULLMQ_OPTIONS, type BullMqOptions } from './options.js';

/** BullMQ itself waits for ever for a Redis that is away. */
const TIME_LIMIT_MS = 5_000;

/** After a failover the old primary stays up as a replica, and only a new connection finds the new one. */
function reconnectOnError({ message }: Error): boolean {
  // Inside a script, Redis before 7 puts the script's name in front of the code.
  return /\b(READONLY|UNBLOCKED)\b/.test(message);
}

/** This process's connections to BullMQ. Each is opened when it is first needed. */
@Injectable()
export class BullMqQueues implements OnModuleInit, OnApplicationShutdown {
  private readonly logger = new Logger('BullMQ');
  private readonly queues = new Map<string, BullMq.Queue>();
  private readonly workers: BullMq.Worker[] = [];
  private readonly jobs = new Set<Promise<unknown>>();
  private library!: typeof BullMq;
  private lastTrouble: string | undefined;

  constructor(@Inject(BULLMQ_OPTIONS) private readonly options: BullMqOptions) {}

  async onModuleInit(): Promise<void> {
    try {
      await import('ioredis');
      this.library = await import('bullmq');
    } catch (cause) {
      if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
      throw new Error('Queues in Redis need two packages: npm install bullmq ioredis', { cause });
    }
  }

  async add(queue: string, name: string, data: object, options: BullMq.JobsOptions): Promise<void> {
    const silent = (): Error => new Error(`Redis did not answer within ${TIME_LIMIT_MS} ms.`);
    await withTimeLimit(this.queue(queue).add(name, data, options), TIME_LIMIT_MS, silent);
    this.lastTrouble = undefined;
  }

  /** A job that `run` refuses fails at once, whatever attempts it has left. */
  work(queue: string, run: (job: BullMq.Job<unknown>) => Promise<unknown>): void {
    const { url, prefix, concurrency = 100 } = this.options;
    const processor = async (job: BullMq.Job<unknown>): Promise<unknown> => {
      const running = run(job);
      this.jobs.add(running);
      try {
        return await running;
      } catch (error) {
        if (!(error instanceof DomainError)) throw error;
        throw new this.library.UnrecoverableError(`${error.code}: ${error.message}`);
      } finally {
        this.jobs.delete(running);
      }
    };
    const options = { connection: { url, reconnectOnError }, prefix, concurrency };
    this.workers.push(new this.library.Worker(queue, processor, options).on('error', this.report));
  }

  /** Takes no more jobs, and lets the running ones end. */
  async stopWorking(): Promise<void> {
    const workers = this.workers.splice(0);
    await Promise.all(workers.map((worker) => this.briefly(worker.pause(true))));
    await Promise.allSettled(this.jobs);
    await Promise.all(workers.map((worker) => this.close(worker)));
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([...this.queues.values()].map((queue) => this.close(queue)));
  }

  private queue(name: string): BullMq.Queue {
    let queue = this.queues.get(name);
    if (!queue) {
      const { url, prefix } = this.options;
      const connection = { url, reconnectOnError, enableOfflineQueue: false };
      queue = new this.library.Queue(name, { connection, prefix }).on('error', this.report);
      this.queues.set(name, queue);
    }
    return queue;
  }

  private async close(client: BullMq.Queue | BullMq.Worker): Promise<void> {
    if (!(await this.briefly(client.close()))) await this.briefly(client.disconnect());
  }

  /** Whether `work` succeeded in time. */
  private briefly(work: Promise<void>): Promise<boolean> {
    return withTimeLimit(work, TIME_LIMIT_MS, () => new Error('Too slow.')).then(
      () => true,
      () => false,
    );
  }

  private readonly report = (error: Error): void => {
    const message = error.message || (codeOf(error) ?? error.name);
    if (message !== this.lastTrouble) this.logger.warn(`Redis cannot be used now: ${message}`);
    this.lastTrouble = message;
  };
}
