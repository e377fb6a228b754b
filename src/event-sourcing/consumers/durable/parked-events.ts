import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import type { StoredEvent } from '../../events/event-record.js';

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
  private readonly schema: string;

  constructor(database: Database) {
    this.table = `${database.schema}.parked_events`;
    this.schema = database.schema;
  }

  /** Leaves out the events of a moved tenant, which another store has handled or which come as parked ones. */
  async notHandedOver(
    db: Queryable,
    consumer: string,
    events: StoredEvent[],
  ): Promise<StoredEvent[]> {
    if (events[0]?.tenant === undefined) return events;
    const rows = await db.query<{ tenant: string; through: number }>(
      `SELECT tenant, through::float8 FROM ${this.schema}.tenant_handovers WHERE tenant = ANY($1) AND consumer = $2`,
      [[...new Set(events.map(({ tenant }) => tenant))], consumer],
    );
    const ends = new Map(rows.map(({ tenant, through }) => [tenant, through]));
    return events.filter(({ tenant = '', position }) => position > (ends.get(tenant) ?? 0));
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

  /** Those that have been due for longest. */
  due(
    db: Queryable,
    consumer: string,
    most: number,
    except: readonly number[],
  ): Promise<Pick<Parking, 'position' | 'key' | 'attempts'>[]> {
    return db.query(
      `SELECT position::float8, ordering_key AS key, attempts FROM ${this.table}
       WHERE consumer = $1 AND retry_at <= now() AND position <> ALL($3::bigint[])
       ORDER BY retry_at LIMIT $2`,
      [consumer, most, except],
    );
  }

  /**
   * An operator may have skipped parked events since the batch read them. So a retry that has failed
   * does not bring its event back, and an event that now waits behind nothing is made due.
   */
  park(tx: Transaction, consumer: string, parkings: (Parking & { isRetry: boolean })[]): void {
    tx.send(
      `INSERT INTO ${this.table} (consumer, position, ordering_key, attempts, retry_at, error)
       SELECT $1, position, key, attempts, now() + "delayMs" * interval '1 millisecond', error
       FROM json_to_recordset($2) given (
         position bigint, key text, attempts int, "delayMs" float8, error text, "isRetry" boolean)
       WHERE NOT "isRetry"
         OR EXISTS (SELECT FROM ${this.table} WHERE consumer = $1 AND position = given.position)
       ON CONFLICT (consumer, position) DO UPDATE
         SET attempts = excluded.attempts, retry_at = excluded.retry_at, error = excluded.error`,
      [consumer, JSON.stringify(parkings)],
    );
    this.makeFirstDue(tx, consumer, [...new Set(parkings.map(({ key }) => key))]);
  }

  /** Takes an event out, and gives whether it was there. */
  async release(tx: Transaction, consumer: string, position: number): Promise<boolean> {
    const [released] = await tx.query<{ key: string }>(
      `DELETE FROM ${this.table} WHERE consumer = $1 AND position = $2 RETURNING ordering_key AS key`,
      [consumer, position],
    );
    if (released) this.makeFirstDue(tx, consumer, [released.key]);
    return released !== undefined;
  }

  /** Makes the first event of every key due now, with all its attempts ahead of it again. */
  async retryAll(tx: Transaction, consumer: string): Promise<void> {
    await tx.query(
      `UPDATE ${this.table} SET retry_at = now(), attempts = 0 WHERE consumer = $1 AND position = ANY(
         ARRAY(SELECT min(position) FROM ${this.table} WHERE consumer = $1 GROUP BY ordering_key))
         AND NOT EXISTS (SELECT FROM ${this.schema}.tenants
                         WHERE held IS NOT NULL AND starts_with(ordering_key, to_json(name)::text))`,
      [consumer],
    );
  }

  /** Makes the first event of each of these keys due, if it has not been tried yet. */
  private makeFirstDue(tx: Transaction, consumer: string, keys: readonly string[]): void {
    tx.send(
      `UPDATE ${this.table} SET retry_at = now()
       WHERE consumer = $1 AND attempts = 0 AND retry_at IS NULL AND position = ANY(ARRAY(
         SELECT (SELECT min(position) FROM ${this.table} WHERE consumer = $1 AND ordering_key = key)
         FROM unnest($2::text[]) key))`,
      [consumer, keys],
    );
  }
}
