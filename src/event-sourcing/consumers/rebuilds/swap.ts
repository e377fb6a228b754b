import { Injectable } from '@nestjs/common';
import type { Transaction } from '../../database/transaction.js';
import { codeOf } from '../../database/sql-errors.js';
import { OvertakenByErasure } from '../../store/keys/erasure-fence.js';
import { EventLog } from '../../store/reads/event-log.js';
import { WriterLock } from '../../store/writer/writer-lock.js';
import { Checkpoints } from '../checkpoints/checkpoints.js';
import type { Projection } from '../projectors/projection.js';
import { type Attempt, ProjectorRunner } from '../projectors/projector-runner.js';

/** New readers queue behind a waiting lock, so the swap lets go after this long. */
const LOCK_PATIENCE_MS = 50;
/** The most positions that are projected while writers wait. */
const MAX_LAG = 500;
const QUERY_CANCELED = '57014';

/** `behind`: the copy must catch up first. `busy`: a reader or another instance is in the way. */
export type SwapResult = { readonly position: number; readonly heldMs: number } | 'behind' | 'busy';

/** Puts a rebuilt copy in the place of a projector's live tables, in one transaction. */
@Injectable()
export class Swap {
  constructor(
    private readonly log: EventLog,
    private readonly checkpoints: Checkpoints,
    private readonly runner: ProjectorRunner,
    private readonly lock: WriterLock,
  ) {}

  async attempt(copy: Projection, live: Projection): Promise<SwapResult> {
    const attempt: Attempt = { most: Infinity };
    const swap = async (tx: Transaction): Promise<SwapResult> => {
      const started = performance.now();
      const result = await this.swap(tx, copy, live, attempt);
      await tx.commit();
      return typeof result === 'number'
        ? { position: result, heldMs: performance.now() - started }
        : result;
    };
    try {
      // Writers do not touch a background projector's tables, so they need not wait for its swap.
      return await (live.kind === 'inline-projector'
        ? this.lock.exclusively(swap)
        : this.runner.bounded(swap));
    } catch (error) {
      await attempt.application?.transaction.batch.rollback();
      if (codeOf(error) === QUERY_CANCELED || error instanceof OvertakenByErasure) return 'busy';
      throw error;
    }
  }

  private async swap(
    tx: Transaction,
    copy: Projection,
    live: Projection,
    attempt: Attempt,
  ): Promise<number | 'behind' | 'busy'> {
    const [serving, from, { position: head, epoch }] = await Promise.all([
      this.checkpoints.claim(tx, live.id),
      this.checkpoints.claim(tx, copy.id),
      this.log.head(tx),
    ]);
    if (!serving || !from) return 'busy';
    if (head - from.position > MAX_LAG) return 'behind';
    attempt.epoch = epoch;
    if ((await this.runner.project(tx, copy, from, head, attempt)) < head) return 'behind';
    const tables = [...copy.tables.paths, ...live.tables.paths];
    if (tables.length > 0) {
      await tx.script(
        `SET LOCAL statement_timeout = ${LOCK_PATIENCE_MS};
         LOCK TABLE ${tables.join(', ')} IN ACCESS EXCLUSIVE MODE;
         SET LOCAL statement_timeout TO DEFAULT`,
      );
    }
    await copy.tables.replace(tx, live.tables);
    this.checkpoints.replaceWithCopy(tx, live.id, copy.id);
    return head;
  }
}
