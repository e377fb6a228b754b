import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { ERASED_TEXT, ErasureFence } from '../../store/keys/erasure-fence.js';
import { WriterLock } from '../../store/writer/writer-lock.js';
import type { PersonalColumns } from '../projectors/personal-columns.js';
import type { Checkpoint, Phase } from './checkpoint.js';
import { delayAfter, errorTextOf, type RetryPolicy } from './retry-policy.js';

/** A checkpoint as its consumer needs it to go on. */
export interface Progress extends Pick<
  Checkpoint,
  'id' | 'phase' | 'halted' | 'position' | 'attempts' | 'skipped'
> {
  /** Until the next attempt after a failure; 0 if it may run now. */
  readonly waitMs: number;
}

/** What tells a process whether a consumer has work. */
export interface Outlook extends Progress {
  readonly head: number;
  /** Until a parked event is due; null if none will be. */
  readonly parkedWaitMs: number | null;
  /** Until another instance's lease ends. */
  readonly leaseWaitMs: number;
}

const millisecondsUntil = (time: string): string =>
  `greatest(0, date_part('epoch', ${time} - clock_timestamp()) * 1000)`;

export const PROGRESS = `id, phase, halted, position::float8, attempts, skipped::float8[],
  ${millisecondsUntil('retry_at')} AS "waitMs"`;

export function checkpointLockKey(database: Database, id: string): string {
  return database.lockKey(`checkpoint/${id}`);
}

/** The statements that move checkpoints. Pauses follow the database's clock, which all instances share. */
@Injectable()
export class Checkpoints {
  readonly table: string;
  private readonly logger = new Logger('Consumers');
  private readonly nextEviction = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly lock: WriterLock,
    private readonly fence: ErasureFence,
  ) {
    this.table = `${database.schema}.checkpoints`;
  }

  /** One snapshot of the head and these checkpoints. */
  outlook(ids: readonly string[]): Promise<Outlook[]> {
    const { schema } = this.database;
    return this.database.limitedTransaction((tx) =>
      tx.query<Outlook>(
        `SELECT ${PROGRESS}, ${millisecondsUntil('lease_until')} AS "leaseWaitMs",
         coalesce((SELECT max(position) FROM ${schema}.events), 0)::float8 AS head,
         (SELECT ${millisecondsUntil('parked.retry_at')} FROM ${schema}.parked_events parked
          WHERE parked.consumer = id AND parked.retry_at IS NOT NULL
          ORDER BY parked.retry_at LIMIT 1) AS "parkedWaitMs"
       FROM ${this.table} WHERE id = ANY($1)`,
        [ids],
      ),
    );
  }

  /**
   * Locks a checkpoint for this transaction, unless another has it. The advisory lock beside the
   * row lock is what lets a waiter find a frozen holder.
   */
  async claim(tx: Transaction, id: string): Promise<Progress | undefined> {
    const [progress] = await tx.query<Progress>(
      `SELECT ${PROGRESS} FROM ${this.table}
       WHERE id = $1 AND (SELECT pg_try_advisory_xact_lock($2)) FOR NO KEY UPDATE SKIP LOCKED`,
      [id, checkpointLockKey(this.database, id)],
    );
    return progress;
  }

  /** Ends a frozen holder of a checkpoint. It looks at most once a second. */
  async evictFrozenHolder(id: string): Promise<void> {
    if (performance.now() < (this.nextEviction.get(id) ?? 0)) return;
    this.nextEviction.set(id, performance.now() + 1_000);
    await this.lock.evictFrozenHolder(checkpointLockKey(this.database, id));
  }

  /** Moves a checkpoint that this transaction has locked, and forgets its last failure. */
  advance(tx: Transaction, id: string, position: number, phase: Phase): void {
    tx.send(
      `UPDATE ${this.table} SET position = $2, phase = $3,
         attempts = 0, retry_at = NULL, failed_position = NULL, error = NULL WHERE id = $1`,
      [id, position, phase],
    );
  }

  /** Notes a failed attempt, unless the consumer has moved on; after the last one, halts it. */
  async recordFailure(
    from: Pick<Progress, 'id' | 'position' | 'attempts'>,
    failure: {
      readonly position: number | undefined;
      readonly error: unknown;
      readonly epoch: number;
    },
    policy: RetryPolicy,
  ): Promise<void> {
    const attempts = from.attempts + 1;
    const delay = delayAfter(attempts, policy);
    const noted = await this.database.limitedTransaction(async (tx) => {
      const isCurrent = (await this.fence.hold(tx)) === failure.epoch;
      const text = isCurrent ? errorTextOf(failure.error) : ERASED_TEXT;
      return tx.query(
        `UPDATE ${this.table} SET attempts = $3, failed_position = $4, error = $5,
         retry_at = clock_timestamp() + $6::float8 * interval '1 millisecond',
         halted = CASE WHEN $6 IS NULL THEN 'failed' ELSE halted END
       WHERE id = $1 AND position = $2 RETURNING id`,
        [from.id, from.position, attempts, failure.position, text, delay],
      );
    });
    if (noted.length === 0) return;
    const where = failure.position === undefined ? '' : ` at position ${failure.position}`;
    const next = delay === null ? 'It is halted.' : `It tries again in ${delay} ms.`;
    const message = `Consumer "${from.id}" failed${where}: ${errorTextOf(failure.error)} ${next}`;
    if (delay === null) this.logger.error(message, (failure.error as Error | undefined)?.stack);
    else this.logger.warn(message);
  }

  /** For the writer: locks those of these inline projectors that it keeps, and gives their positions. */
  async lockActive(tx: Transaction, ids: readonly string[]): Promise<Map<string, number>> {
    const active = await tx.query<{ id: string; position: number }>(
      `SELECT id, position::float8 FROM ${this.table}
       WHERE id = ANY($1) AND phase = 'active' AND halted IS NULL FOR NO KEY UPDATE`,
      [ids],
    );
    return new Map(active.map(({ id, position }) => [id, position]));
  }

  /** For the writer: moves checkpoints that `lockActive` has locked. */
  moveAll(tx: Transaction, ids: readonly string[], position: number): void {
    tx.send(`UPDATE ${this.table} SET position = $2 WHERE id = ANY($1)`, [ids, position]);
  }

  /** Gives a projector the checkpoint of its rebuilt copy, and removes the copy's. */
  replaceWithCopy(tx: Transaction, id: string, copyId: string): void {
    tx.send(
      `WITH copy AS (DELETE FROM ${this.table} WHERE id = $2 RETURNING phase, position, skipped)
       UPDATE ${this.table} SET phase = copy.phase, position = copy.position,
         skipped = copy.skipped, halted = nullif(halted, 'failed'),
         attempts = 0, retry_at = NULL, failed_position = NULL, error = NULL
       FROM copy WHERE id = $1`,
      [id, copyId],
    );
  }

  /** After an import, durable consumers go on from its end, and projectors replay it. */
  resetAfterImport(tx: Transaction, head: number): void {
    tx.send(
      `UPDATE ${this.table} SET position = $1, start_after = $1, lease_token = NULL, lease_until = NULL
       WHERE kind IN ('handler', 'saga')`,
      [head],
    );
    tx.send(`UPDATE ${this.table} SET phase = 'new' WHERE kind LIKE '%-projector'`);
  }

  eraseErrors(tx: Transaction): void {
    tx.send(`UPDATE ${this.table} SET error = $1 WHERE error <> $1`, [ERASED_TEXT]);
  }

  /** Of every version and copy, whether or not it runs. The lock keeps them from being dropped. */
  async personalColumns(tx: Transaction): Promise<PersonalColumns[]> {
    const rows = await tx.query<{ personal: PersonalColumns[] }>(
      `SELECT personal FROM ${this.table} WHERE personal <> '[]' ORDER BY id FOR KEY SHARE`,
    );
    return rows.flatMap(({ personal }) => personal);
  }
}
