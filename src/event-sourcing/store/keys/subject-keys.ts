import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import type { JsonObject, JsonValue } from '../../events/event-record.js';
import { KEY_BYTES } from './cipher.js';
import { MasterKeys, type WrappedKey } from './master-keys.js';
import { collectSubjects, type Keys, openFields, openWhole, type SealedWhole } from './sealed.js';

type Row = Omit<WrappedKey, 'key'> & { key: string | null };

/**
 * The table of keys. Each method takes one round trip for all of its subjects. No key outlives the
 * batch that fetched it, so no process has a cache that an erasure would have to reach.
 */
@Injectable()
export class SubjectKeys {
  readonly table: string;

  constructor(
    database: Database,
    private readonly masters: MasterKeys,
  ) {
    this.table = `${database.schema}.subject_keys`;
  }

  /** Makes the keys that do not exist. A tombstone is a row too, so it is never replaced. */
  obtain(tx: Transaction, subjects: Iterable<string>): Promise<Keys> {
    // In one order, so that two transactions that make the same keys cannot deadlock.
    const sorted = [...subjects].sort();
    const random = randomBytes(KEY_BYTES * sorted.length);
    const made = new Map<string, Buffer>();
    const rows = sorted.map((subject, index) => {
      const key = random.subarray(KEY_BYTES * index, KEY_BYTES * (index + 1));
      const row = this.masters.wrap(subject, key);
      made.set(row.key, key);
      return row;
    });
    tx.send(
      `INSERT INTO ${this.table} (subject, key, wrapped_by)
       SELECT subject, decode(key, 'base64'), "wrappedBy"
       FROM json_to_recordset($1) AS (subject text, key text, "wrappedBy" text)
       ON CONFLICT DO NOTHING`,
      [JSON.stringify(rows)],
    );
    return this.read(tx, sorted, made);
  }

  /** Replaces keys by tombstones, also for subjects that have no key yet. */
  destroy(tx: Transaction, subjects: Iterable<string>, now: Date): void {
    tx.send(
      `INSERT INTO ${this.table} AS kept (subject, erased_at) SELECT unnest($1::text[]), $2
       ON CONFLICT (subject) DO UPDATE SET key = NULL, wrapped_by = NULL, erased_at = $2
       WHERE kept.erased_at IS NULL`,
      [[...subjects].sort(), now],
    );
  }

  /** Gives the very same list if nothing in it is sealed. */
  async open<Item extends { readonly data: JsonObject; readonly tenant?: string }>(
    db: Queryable,
    items: Item[],
  ): Promise<Item[]> {
    const subjects = new Set<string>();
    const sealed = items.map(({ data, tenant }) => collectSubjects(data, subjects, tenant));
    if (subjects.size === 0) return items;
    const keys = await this.read(db, [...subjects]);
    return items.map((item, index) =>
      sealed[index] ? { ...item, data: openFields(item.data, keys, item.tenant) } : item,
    );
  }

  /** Each value, or nothing for one that went with a subject. */
  async openWholes(
    db: Queryable,
    wholes: readonly SealedWhole[],
  ): Promise<(JsonValue | undefined)[]> {
    const keys = await this.read(db, [...new Set(wholes.flatMap(({ subjects }) => subjects))]);
    return wholes.map((whole) => openWhole(whole, keys));
  }

  /** @param known Keys that need no unwrapping, by their stored form. */
  private async read(
    db: Queryable,
    subjects: readonly string[],
    known?: ReadonlyMap<string, Buffer>,
  ): Promise<Keys> {
    const rows = await db.query<Row>(
      `SELECT subject, translate(encode(key, 'base64'), E'\\n', '') AS key, wrapped_by AS "wrappedBy"
       FROM ${this.table} WHERE subject = ANY($1)`,
      [subjects],
    );
    const keyOf = (row: WrappedKey): Buffer => known?.get(row.key) ?? this.masters.unwrap(row);
    return new Map(
      rows.map((row) => [row.subject, row.key === null ? null : keyOf(row as WrappedKey)]),
    );
  }
}
