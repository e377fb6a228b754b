import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Database } from '../../database/database.js';
import { CrashGuard } from '../../kernel/crash-guard.js';
import { Shutdown } from '../../kernel/shutdown.js';
import { ErasureFence } from '../../store/keys/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import type { BatchResult, ConsumerState } from '../checkpoints/checkpoint.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { LeaseLost } from './delivery-store.js';
import { DurableBatch, type DurableParts } from './durable-batch.js';
import type { DurableConsumer } from './durable-consumer.js';
import { ParkedEvents } from './parked-events.js';

/** Runs durable handlers and sagas, each under a lease, on a fixed number of connections. */
@Injectable()
export class DurableRunner {
  private readonly parts: DurableParts;
  private readonly following = new Map<string, DurableBatch>();

  constructor(
    database: Database,
    log: EventLog,
    checkpoints: Checkpoints,
    parked: ParkedEvents,
    fence: ErasureFence,
    crashes: CrashGuard,
    shutdown: Shutdown,
  ) {
    const options = database.options.consumers;
    const limit = pLimit(options.concurrency);
    const db: DurableParts['db'] = {
      query: (text, values) => limit(() => database.query(text, values)),
      limitedTransaction: (work) => limit(() => database.limitedTransaction(work)),
    };
    this.parts = { db, log, checkpoints, parked, fence, crashes, shutdown, options };
  }

  /** Passes what a poll has found to the consumer's running batch, if that follows the log. */
  offer(state: ConsumerState): void {
    this.following.get(state.id)?.offer(state);
  }

  /**
   * A batch that `follows` the log takes on the work that is offered while it runs. If it succeeds,
   * it keeps its lease, which the caller must release.
   */
  async runBatch(
    consumer: DurableConsumer,
    state: ConsumerState,
    follows: boolean,
  ): Promise<BatchResult> {
    const { db, checkpoints, options } = this.parts;
    const from = await checkpoints.takeLease(db, consumer.id);
    if (!from) {
      await checkpoints.evictFrozenHolder(consumer.id);
      return { result: 'blocked' };
    }
    const batch = new DurableBatch(consumer, from, this.parts);
    batch.offer(state);
    if (follows) this.following.set(consumer.id, batch);
    let renewing: Promise<unknown> | undefined;
    const renewal = setInterval(() => {
      // A renewal that fails for another reason may succeed next time; the token decides.
      renewing = batch.store.renewLease().catch(() => undefined);
    }, options.leaseMs / 3);
    let outcome: BatchResult = { result: 'blocked' };
    try {
      outcome = await batch.run();
      if (from.deaths > 0) await checkpoints.storeDeaths(consumer.id, 0, null);
    } catch (error) {
      if (!(error instanceof LeaseLost)) throw error;
    } finally {
      this.following.delete(consumer.id);
      clearInterval(renewal);
      await renewing;
      // After any trouble, another instance gets its chance: the cause may lie in this one.
      if (!follows || outcome.result !== 'moved') await checkpoints.releaseLeases([consumer.id]);
    }
    return outcome;
  }
}
