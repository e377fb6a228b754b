/* eslint-disable max-lines -- All SQL on this table stays in one file, so its locking can be read as a whole. */
import { randomUUID } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import type { FindManyOptions, Repository } from 'typeorm';
import { Database } from '../../database/database.js';
import { type Queryable, SERVER_RUN } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import { DEATHS_OF_A_SUSPECT } from '../../kernel/crash-guard.js';
import { ERASED_TEXT, ErasureFence } from '../../store/keys/erasure-fence.js';
import { WriterLock } from '../../store/writer/writer-lock.js';
import type { PersonalColumns } from '../projectors/personal-columns.js';
import {
  Checkpoint,
  type ConsumerState,
  KEEP_LEASE_MS,
  type Lease,
  type Phase,
  type Progress,
} from './checkpoint.js';
import { delayAfter, errorTextOf, type RetryPolicy } from './retry-policy.js';

/** A consumer's checkpoint id, and the stored names of its events. None means all. */
type Interest = { readonly id: string; readonly types: readonly string[] };

const msUntil = (time: string): string =>
  `greatest(0, date_part('epoch', ${time} - clock_timestamp()) * 1000)`;
const inMs = (ms: string | number): string =>
  `clock_timestamp() + ${ms}::float8 * interval '1 millisecond'`;
const NO_FAILURE = 'attempts = 0, retry_at = NULL, failed_position = NULL, error = NULL';
const INTERESTS = 'own (id text, types text[], lock bigint)';

/**
 * Every statement on the table of checkpoints. Pauses and leases follow the database's clock, which
 * all instances share. A consumer that locks its row also takes an advisory lock, because only that
 * lets another instance find it if it freezes.
 */
@Injectable()
export class Checkpoints {
  private readonly logger = new Logger('Consumers');
  /** Marks the leases of this process, which runs one batch of a consumer at a time. */
  private readonly token = randomUUID();
  private readonly nextEviction = new Map<string, number>();
  private readonly table: string;
  private readonly head: string;
  private readonly epoch: string;
  private readonly progress: string;
  private readonly hasEvents: string;

  constructor(
    private readonly database: Database,
    private readonly lock: WriterLock,
    private readonly fence: ErasureFence,
  ) {
    const { schema } = database;
    this.table = `${schema}.checkpoints`;
    this.head = `(SELECT coalesce(max(position), 0) FROM ${schema}.events)`;
    this.epoch = `(SELECT epoch FROM ${schema}.store WHERE only_row) AS epoch`;
    this.progress = `id, phase, halted, position::float8, attempts, skipped::float8[],
      ${msUntil('retry_at')} AS "retryInMs", ${this.head}::float8 AS head, ${this.epoch}`;
    // Only the index by type can serve this row comparison, so no plan reads the unwanted events.
    this.hasEvents = `(c.position < ${this.head} AND (own.types = '{}' OR EXISTS (
      SELECT FROM unnest(own.types) wanted WHERE wanted = (
        SELECT e.type FROM ${schema}.events e WHERE (e.type, e.position) > (wanted, c.position)
        ORDER BY e.type, e.position LIMIT 1))))`;
  }

  /** For creating, steering and removing checkpoints. */
  repository(tx: Transaction): Repository<Checkpoint> {
    return this.database.repository(Checkpoint, tx);
  }

  /** In a transaction, because TypeORM's `replication` sends any other read to a standby. */
  find(options: FindManyOptions<Checkpoint>): Promise<Checkpoint[]> {
    return this.database.transaction((tx) => this.repository(tx).find(options));
  }

  /** An SQL expression whose value is the `ConsumerState` of each of these, as a JSON array. */
  statesSql(consumers: readonly Interest[], parameter: (value: unknown) => string): string {
    const isMine = `lease_token = ${parameter(this.token)}`;
    return `(SELECT coalesce(json_agg(state), '[]') FROM (
      SELECT ${this.progress}, ${this.hasEvents} AS "hasEvents", (${isMine}) IS TRUE AS "isLeasedHere",
        error IS NOT NULL AS "isFailing",
        CASE WHEN ${isMine} THEN 0 ELSE ${msUntil('lease_until')} END AS "leaseWaitMs",
        (SELECT ${msUntil('parked.retry_at')} FROM ${this.database.schema}.parked_events parked
         WHERE parked.consumer = c.id AND parked.retry_at IS NOT NULL
         ORDER BY parked.retry_at LIMIT 1) AS "parkedWaitMs"
      FROM ${this.table} c
      JOIN json_to_recordset(${parameter(this.asJson(consumers))}) ${INTERESTS} USING (id)) state)`;
  }

  /** One snapshot of the head and these checkpoints. */
  async states(consumers: readonly Interest[]): Promise<ConsumerState[]> {
    const values: unknown[] = [];
    const sql = `SELECT ${this.statesSql(consumers, (value) => `$${values.push(value)}`)} AS states`;
    const [row] = await this.database.query<{ states: ConsumerState[] }>(sql, values);
    return row?.states ?? [];
  }

  /** Moves to the head those that have none of their events before it. That needs no lease. */
  passUnwantedEvents(consumers: readonly Interest[]): Promise<Pick<Progress, 'id' | 'position'>[]> {
    return this.database.query(
      `UPDATE ${this.table} SET position = ${this.head} WHERE id = ANY(ARRAY(
         SELECT id FROM ${this.table} c JOIN json_to_recordset($1) ${INTERESTS} USING (id)
         WHERE phase = 'active' AND halted IS NULL AND attempts = 0 AND position < ${this.head}
           AND NOT ${this.hasEvents} AND pg_try_advisory_xact_lock(own.lock)
         FOR NO KEY UPDATE OF c SKIP LOCKED))
       RETURNING id, position::float8`,
      [this.asJson(consumers)],
    );
  }

  /** Locks a projector's checkpoint for this transaction, unless another has it. */
  async claim(tx: Transaction, id: string): Promise<Progress | undefined> {
    const [progress] = await tx.query<Progress>(
      `SELECT ${this.progress} FROM ${this.table}
       WHERE id = $1 AND (SELECT pg_try_advisory_xact_lock($2)) FOR NO KEY UPDATE SKIP LOCKED`,
      [id, this.lockKey(id)],
    );
    return progress;
  }

  /**
   * Moves a claimed checkpoint, and forgets its last failure. The short lease guards nothing: it only
   * tells other instances that this one will take the next batch too.
   */
  advance(tx: Transaction, id: string, position: number, phase: Phase): void {
    tx.send(
      `UPDATE ${this.table} SET position = $2, phase = $3, ${NO_FAILURE},
         lease_token = $4, lease_until = ${inMs(KEEP_LEASE_MS)} WHERE id = $1`,
      [id, position, phase, this.token],
    );
  }

  /** Takes a durable consumer's lease, or extends the one that this process has kept. */
  async takeLease(db: Queryable, id: string): Promise<Lease | undefined> {
    const [progress] = await db.query<Lease>(
      `UPDATE ${this.table} SET lease_token = $2, lease_until = ${inMs('$3')},
         deaths = deaths + ((lease_token <> $2 AND deaths < ${DEATHS_OF_A_SUSPECT}) IS TRUE)::int
       WHERE id = (
         SELECT id FROM ${this.table} WHERE id = $1 AND halted IS NULL
           AND (lease_token = $2 OR coalesce(lease_until, '-infinity') < clock_timestamp())
           AND coalesce(retry_at, '-infinity') <= clock_timestamp()
         FOR NO KEY UPDATE SKIP LOCKED)
       RETURNING ${this.progress}, deaths, suspect_position::float8 AS suspect,
         ${SERVER_RUN} AS server, pg_try_advisory_xact_lock($4)`,
      this.leaseValues(id),
    );
    return progress;
  }

  /**
   * Renews a lease, and moves the checkpoint if `to` is given. Gives nothing if the lease is lost.
   * A failure is forgotten only once the checkpoint has passed it.
   */
  async renewLease(
    db: Queryable,
    lease: Lease,
    to?: Pick<Progress, 'position' | 'phase'>,
  ): Promise<Pick<Progress, 'halted' | 'epoch'> | undefined> {
    const [held] = await db.query<Pick<Progress, 'halted' | 'epoch'>>(
      `UPDATE ${this.table} SET lease_until = ${inMs('$3')}
         ${to ? `, position = $6, phase = $7, ${NO_FAILURE}` : ''}
       WHERE id = $1 AND lease_token = $2 AND ${SERVER_RUN} = $5
         ${to ? 'AND (position < $6 OR (phase <> $7 AND attempts = 0))' : ''}
       RETURNING halted, ${this.epoch}, pg_try_advisory_xact_lock($4)`,
      [...this.leaseValues(lease.id), lease.server, ...(to ? [to.position, to.phase] : [])],
    );
    return held ?? (to && this.renewLease(db, lease));
  }

  async storeDeaths(id: string, deaths: number, suspect: number | null): Promise<void> {
    await this.database.query(
      `UPDATE ${this.table} SET deaths = $3, suspect_position = $4 WHERE id = $1 AND lease_token = $2`,
      [id, this.token, deaths, suspect],
    );
  }

  async releaseLeases(ids: readonly string[]): Promise<void> {
    await this.database.query(
      `UPDATE ${this.table} SET lease_token = NULL, lease_until = NULL
       WHERE id = ANY($1) AND lease_token = $2`,
      [ids, this.token],
    );
  }

  /** Ends a frozen holder of a checkpoint. It looks at most once a second. */
  async evictFrozenHolder(id: string): Promise<void> {
    if (performance.now() < (this.nextEviction.get(id) ?? 0)) return;
    this.nextEviction.set(id, performance.now() + 1_000);
    await this.lock.evictFrozenHolder(this.lockKey(id));
  }

  /** Notes a failed attempt, unless the consumer has moved on; after the last one, halts it. */
  async recordFailure(
    from: Pick<Progress, 'id' | 'position' | 'attempts' | 'epoch'>,
    failure: { readonly position: number | undefined; readonly error: unknown },
    policy: RetryPolicy,
  ): Promise<void> {
    const attempts = from.attempts + 1;
    const delay = delayAfter(attempts, policy, failure.error);
    const noted = await this.database.limitedTransaction(async (tx) => {
      const isCurrent = (await this.fence.hold(tx)) === from.epoch;
      const text = isCurrent ? errorTextOf(failure.error) : ERASED_TEXT;
      return tx.query(
        `UPDATE ${this.table} SET attempts = $3, failed_position = $4, error = $5,
           retry_at = ${inMs('$6')}, halted = CASE WHEN $6 IS NULL THEN 'failed' ELSE halted END
         WHERE id = $1 AND position = $2 AND halted IS DISTINCT FROM 'retired' RETURNING id`,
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

  /** Takes an inline projector from the writer, unless it has moved, to catch it up in batches. */
  async handToBackground({ id, position }: Progress): Promise<void> {
    await this.database.query(
      `UPDATE ${this.table} SET phase = 'new' WHERE id = $1 AND phase = 'active' AND position = $2`,
      [id, position],
    );
  }

  /** Gives a projector the checkpoint of its rebuilt copy, and removes the copy's. */
  replaceWithCopy(tx: Transaction, id: string, copyId: string): void {
    tx.send(
      `WITH copy AS (DELETE FROM ${this.table} WHERE id = $2 RETURNING phase, position, skipped)
       UPDATE ${this.table} SET phase = copy.phase, position = copy.position,
         skipped = copy.skipped, halted = nullif(nullif(halted, 'failed'), 'retired'), ${NO_FAILURE}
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

  /** @param locks Keeps each from saving, or from taking its lease, until `tx` ends. */
  durables(
    tx: Transaction,
    locks = false,
  ): Promise<{ id: string; position: number; isLeased: boolean }[]> {
    return tx.query(
      `SELECT id, position::float8, (lease_until > clock_timestamp()) IS TRUE AS "isLeased"
       FROM ${this.table} WHERE kind IN ('handler', 'saga') ORDER BY id ${locks ? 'FOR NO KEY UPDATE' : ''}`,
    );
  }

  /** A batch under one of these leases, or under one that has run out, can save nothing more. */
  endLeases(tx: Transaction, ids: readonly string[]): void {
    tx.send(
      `UPDATE ${this.table} SET lease_token = NULL, lease_until = NULL
       WHERE id = ANY($1) OR (kind IN ('handler', 'saga') AND lease_until < clock_timestamp())`,
      [ids],
    );
  }

  /** Waits for a projector's running batch, and lets a consumer go on that had failed at an event which is gone. */
  async forgetRemovedEvents(tx: Transaction, id: string): Promise<void> {
    tx.send(`SELECT FROM ${this.table} WHERE id = $1 FOR NO KEY UPDATE`, [id]);
    await tx.query(
      `UPDATE ${this.table} SET ${NO_FAILURE}, halted = nullif(halted, 'failed')
       WHERE id = $1 AND failed_position IS NOT NULL
         AND NOT EXISTS (SELECT FROM ${this.database.schema}.events e WHERE e.position = failed_position)`,
      [id],
    );
  }

  /** The tables of every version and copy. The lock keeps them from being dropped. */
  async keepTables(tx: Transaction): Promise<string[]> {
    const sql = `SELECT tables FROM ${this.table} ORDER BY id FOR KEY SHARE`;
    return (await tx.query<{ tables: string[] }>(sql)).flatMap(({ tables }) => tables);
  }

  pauseProjectors(tx: Transaction): void {
    tx.send(`UPDATE ${this.table} SET halted = 'paused' WHERE kind LIKE '%-projector'`);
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

  /** The tables of all read models. A store that has not been migrated has none. */
  async readModelTables(): Promise<string[]> {
    const exists = 'SELECT WHERE to_regclass($1) IS NOT NULL';
    if ((await this.database.query(exists, [this.table])).length === 0) return [];
    const sql = `SELECT unnest(tables) AS path FROM ${this.table} ORDER BY 1`;
    return (await this.database.query<{ path: string }>(sql)).map(({ path }) => path);
  }

  private lockKey(id: string): string {
    return this.database.lockKey(`checkpoint/${id}`);
  }

  private leaseValues(id: string): unknown[] {
    return [id, this.token, this.database.options.consumers.leaseMs, this.lockKey(id)];
  }

  private asJson(consumers: readonly Interest[]): string {
    return JSON.stringify(
      consumers.map(({ id, types }) => ({ id, types, lock: this.lockKey(id) })),
    );
  }
}
