import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Database } from '../../database/database.js';
import { ErasureFence } from '../../store/keys/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import { checkpointLockKey, Checkpoints, type Outlook } from '../checkpoints/checkpoints.js';
import type { Turn } from '../turn.js';
import type { DurableConsumer } from './durable-consumer.js';
import { DurableTurn } from './durable-turn.js';
import { Lease, LeaseLost, type Transact } from './lease.js';
import { ParkedEvents } from './parked-events.js';

/** Runs durable handlers and sagas, each under a lease, on a fixed number of connections. */
@Injectable()
export class DurableRunner {
  private readonly transact: Transact;

  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly checkpoints: Checkpoints,
    private readonly parked: ParkedEvents,
    private readonly fence: ErasureFence,
  ) {
    const limit = pLimit(database.options.consumers.concurrency);
    this.transact = (work) => limit(() => database.limitedTransaction(work));
  }

  async turn(consumer: DurableConsumer, outlook: Outlook, stopping: AbortSignal): Promise<Turn> {
    const { head } = outlook;
    const { consumers } = this.database.options;
    const endAfter = (position: number): number =>
      Math.max(position, Math.min(head, position + consumers.batchSize));
    if (
      outlook.parkedWaitMs !== 0 &&
      (await this.passOver(consumer, outlook, endAfter(outlook.position)))
    ) {
      return { result: 'moved', position: endAfter(outlook.position), head };
    }
    const lease = await Lease.take(this.database, this.transact, consumer.id);
    if (!lease) {
      await this.checkpoints.evictFrozenHolder(consumer.id);
      return { result: 'blocked' };
    }
    const { log, checkpoints, parked, fence, transact } = this;
    const policy = {
      ...consumers,
      maxAttempts: consumer.options.maxAttempts ?? consumers.maxAttempts,
    };
    const turn = new DurableTurn(consumer, lease, {
      log,
      checkpoints,
      parked,
      fence,
      transact,
      policy,
      stopping,
    });
    try {
      if (outlook.parkedWaitMs === 0) await turn.retryParked();
      return await turn.advance(endAfter(lease.from.position), head);
    } catch (error) {
      if (error instanceof LeaseLost) return { result: 'blocked' };
      throw error;
    } finally {
      await lease.release();
    }
  }

  /** Moves past events that are all of other types. That needs no lease, and no wait for the disk. */
  private passOver(
    consumer: DurableConsumer,
    { position }: Outlook,
    end: number,
  ): Promise<boolean> {
    const { table } = this.checkpoints;
    return this.transact(async (tx) => {
      void tx.script('SET LOCAL synchronous_commit = off');
      const moved = await tx.query(
        `UPDATE ${table} SET position = $3 WHERE id = (
           SELECT id FROM ${table} WHERE id = $1 AND position = $2
             AND phase = 'active' AND halted IS NULL AND attempts = 0 AND lease_token IS NULL
             AND NOT EXISTS (SELECT FROM ${this.database.schema}.events
               WHERE position > $2 AND position <= $3 AND (cardinality($4::text[]) = 0 OR type = ANY($4)))
             AND (SELECT pg_try_advisory_xact_lock($5))
           FOR NO KEY UPDATE SKIP LOCKED)
         RETURNING id`,
        [consumer.id, position, end, consumer.types, checkpointLockKey(this.database, consumer.id)],
      );
      return moved.length > 0;
    });
  }
}
