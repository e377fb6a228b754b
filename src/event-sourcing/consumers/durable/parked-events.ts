import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';

/** An event to set aside: after a failure of its own, or with no attempt behind an earlier one. */
export interface Parking {
  readonly position: number;
  readonly key: string;
  readonly attempts: number;
  /** Until its next attempt; null if it waits for the one before it, or for an operator. */
  readonly delayMs: number | null;
  readonly error: string | null;
}

/** The statements on parked events. Writers hold the consumer's checkpoint row. */
@Injectable()
export class ParkedEvents {
  private readonly table: string;

  constructor(database: Database) {
    this.table = `${database.schema}.parked_events`;
  }

  /** Those of `keys` under which something is parked. */
  async blockedKeys(db: Queryable, consumer: string, keys: string[]): Promise<Set<string>> {
    if (keys.length === 0) return new Set();
    const rows = await db.query<{ key: string }>(
      `SELECT key FROM unnest($2::text[]) key CROSS JOIN LATERAL (
         SELECT FROM ${this.table} WHERE consumer = $1 AND ordering_key = key LIMIT 1) parked`,
      [consumer, keys],
    );
    return new Set(rows.map(({ key }) => key));
  }

  /** The one that has been due for longest. */
  async nextDue(db: Queryable, consumer: string): Promise<Omit<Parking, 'delayMs'> | undefined> {
    const [due] = await db.query<Omit<Parking, 'delayMs'>>(
      `SELECT position::float8, ordering_key AS key, attempts, error FROM ${this.table}
       WHERE consumer = $1 AND retry_at <= now() ORDER BY retry_at LIMIT 1`,
      [consumer],
    );
    return due;
  }

  park(tx: Transaction, consumer: string, parkings: readonly Parking[]): void {
    tx.send(
      `INSERT INTO ${this.table} (consumer, position, ordering_key, attempts, retry_at, error)
       SELECT $1, position, key, attempts, now() + "delayMs" * interval '1 millisecond', error
       FROM json_to_recordset($2) AS (position bigint, key text, attempts int, "delayMs" float8, error text)
       ON CONFLICT (consumer, position) DO UPDATE
         SET attempts = excluded.attempts, retry_at = excluded.retry_at, error = excluded.error`,
      [consumer, JSON.stringify(parkings)],
    );
  }

  /** Takes an event out, and makes the next of its key due if that has not been tried yet. */
  async release(tx: Transaction, consumer: string, position: number): Promise<boolean> {
    const [released] = await tx.query<{ key: string }>(
      `DELETE FROM ${this.table} WHERE consumer = $1 AND position = $2 RETURNING ordering_key AS key`,
      [consumer, position],
    );
    if (!released) return false;
    tx.send(
      `UPDATE ${this.table} SET retry_at = now() WHERE consumer = $1 AND attempts = 0 AND position = (
         SELECT min(position) FROM ${this.table} WHERE consumer = $1 AND ordering_key = $2)`,
      [consumer, released.key],
    );
    return true;
  }

  /** Makes every event that has failed due now, with its attempts ahead of it again. */
  async retryAll(tx: Transaction, consumer: string): Promise<void> {
    await tx.query(
      `UPDATE ${this.table} SET retry_at = now(), attempts = 0 WHERE consumer = $1 AND attempts > 0`,
      [consumer],
    );
  }
}
