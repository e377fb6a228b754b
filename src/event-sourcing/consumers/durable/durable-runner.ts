import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Database } from '../../database/database.js';
import { ErasureFence } from '../../store/keys/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import type { BatchResult, ConsumerState } from '../checkpoints/checkpoint.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import { DurableBatch, type DurableParts, LeaseLost } from './durable-batch.js';
import type { DurableConsumer } from './durable-consumer.js';
import { ParkedEvents } from './parked-events.js';

/** Runs durable handlers and sagas, each under a lease, on a fixed number of connections. */
@Injectable()
export class DurableRunner {
  private readonly parts: DurableParts;

  constructor(
    database: Database,
    log: EventLog,
    checkpoints: Checkpoints,
    parked: ParkedEvents,
    fence: ErasureFence,
  ) {
    const options = database.options.consumers;
    const limit = pLimit(options.concurrency);
    const db: DurableParts['db'] = {
      query: (text, values) => limit(() => database.query(text, values)),
      limitedTransaction: (work) => limit(() => database.limitedTransaction(work)),
    };
    this.parts = { db, log, checkpoints, parked, fence, options };
  }

  /** With `keepLease`, the caller must release the lease that a successful batch leaves behind. */
  async runBatch(
    consumer: DurableConsumer,
    { parkedWaitMs }: ConsumerState,
    { keepLease, stopping }: { keepLease: boolean; stopping: AbortSignal },
  ): Promise<BatchResult> {
    const { db, checkpoints, options } = this.parts;
    const from = await checkpoints.takeLease(db, consumer.id);
    if (!from) {
      await checkpoints.evictFrozenHolder(consumer.id);
      return { result: 'blocked' };
    }
    const batch = new DurableBatch(consumer, from, stopping, this.parts);
    let renewing: Promise<unknown> | undefined;
    const renewal = setInterval(() => {
      // A renewal that fails for another reason may succeed next time; the token decides.
      renewing = batch.renewLease(db).catch(() => undefined);
    }, options.leaseMs / 3);
    let outcome: BatchResult = { result: 'blocked' };
    try {
      if (parkedWaitMs === 0) await batch.retryParked();
      outcome = await batch.handleNewEvents();
    } catch (error) {
      if (!(error instanceof LeaseLost)) throw error;
    } finally {
      clearInterval(renewal);
      await renewing;
      // After any trouble, another instance gets its chance: the cause may lie in this one.
      if (!keepLease || outcome.result !== 'moved') await checkpoints.releaseLeases([consumer.id]);
    }
    return outcome;
  }
}
