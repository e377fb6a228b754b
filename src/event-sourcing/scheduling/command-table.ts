import { Injectable } from '@nestjs/common';
import { tenantKey } from '../kernel/tenancy.js';
import { Database } from '../database/database.js';
import { localSetting } from '../database/statements.js';
import type { Transaction } from '../database/transaction.js';
import { isLockTimeout } from '../database/sql-errors.js';
import { type Keys, sealFields } from '../store/keys/sealed.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';
import { WriterLock } from '../store/writer/writer-lock.js';
import type { Schedule, Unschedule } from './schedule.js';
import type { Origin, StoredContext } from './stored-command.js';

export interface Change {
  readonly effect: Schedule | Unschedule;
  readonly origin: Origin;
}

const NO_KEYS: Keys = new Map();

export function keyOf({ effect, origin }: Change): string | undefined {
  return effect.key === undefined ? undefined : tenantKey(origin.tenant, effect.key);
}

/** Whose keys it takes to store the changes. */
export function subjectsIn(changes: readonly Change[]): string[] {
  return changes.flatMap(({ effect, origin }) =>
    'command' in effect
      ? (effect.captured().encoded.personal ?? []).map(({ subject }) =>
          tenantKey(origin.tenant, subject),
        )
      : [],
  );
}

/**
 * The table of stored commands, and its lock. Whoever changes rows that exist holds the lock, so
 * that a command's write and its cancellation have an order, and nobody deadlocks on rows. Leases
 * alone do without it: they skip what is locked.
 */
@Injectable()
export class CommandTable {
  readonly name: string;
  private readonly lockKey: string;

  constructor(
    private readonly database: Database,
    private readonly writerLock: WriterLock,
    readonly keys: SubjectKeys,
  ) {
    this.name = `${database.schema}.stored_commands`;
    this.lockKey = database.lockKey('stored-commands');
  }

  /** The statements sent after this one see all that earlier holders committed. */
  lock(tx: Transaction): void {
    tx.send('SELECT pg_advisory_xact_lock($1)', [this.lockKey]);
  }

  /** Never throws: whoever waits for the lock next looks again. */
  async evictFrozenHolder(): Promise<void> {
    await this.writerLock.evictFrozenHolder(this.lockKey).catch(() => undefined);
  }

  /** A short transaction that the server ends if this process freezes in it. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const { holdLimitMs } = this.database.options.writer;
    const expressions = [localSetting('lock_timeout', holdLimitMs)];
    return this.database.limitedTransaction(work, { limitMs: 2 * holdLimitMs, expressions });
  }

  /** Runs `work` in a transaction that holds the lock. */
  async locked<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    try {
      return await this.transaction((tx) => {
        this.lock(tx);
        return work(tx);
      });
    } catch (error) {
      if (isLockTimeout(error)) await this.evictFrozenHolder();
      throw error;
    }
  }

  /** `apply` outside the writer, which has keys of its own. */
  async store(tx: Transaction, changes: readonly Change[], now: Date): Promise<void> {
    const subjects = new Set(subjectsIn(changes));
    if (subjects.size === 0) return this.apply(tx, changes, now);
    this.lock(tx);
    this.apply(tx, changes, now, await this.keys.obtain(tx, subjects));
  }

  /** Sends the changes, in order. Of those with one key, only the last counts. */
  apply(tx: Transaction, changes: readonly Change[], now: Date, keys = NO_KEYS): void {
    const last = new Map<string, Change>();
    for (const change of changes) {
      const key = keyOf(change);
      if (key !== undefined) last.set(key, change);
    }
    if (last.size > 0) {
      this.lock(tx);
      tx.send(
        `DELETE FROM ${this.name} WHERE key = ANY($1) AND status <> 'refused' AND reply IS NULL`,
        [[...last.keys()]],
      );
    }
    const rows = changes.flatMap((change) => {
      const { effect, origin } = change;
      const key = keyOf(change);
      const counts = key === undefined || last.get(key) === change;
      return counts && 'command' in effect ? this.rowOf(effect, origin, now, keys) : [];
    });
    if (rows.length === 0) return;
    tx.send(
      `INSERT INTO ${this.name} (id, key, name, version, payload, context, due_at)
       SELECT id, key, name, version, payload, context, "dueAt" FROM json_to_recordset($1) AS (
         id uuid, key text, name text, version int, payload json, context json, "dueAt" timestamptz)`,
      [JSON.stringify(rows)],
    );
  }

  private rowOf(effect: Schedule, origin: Origin, now: Date, keys: Keys): object {
    const { id, encoded, metadata, traceparent, occurredAt } = effect.captured();
    const context: StoredContext = {
      ...origin,
      metadata,
      traceparent,
      occurredAt: occurredAt?.toISOString(),
      timed: effect.at && true,
    };
    const { name, version, payload, personal } = encoded;
    return {
      name,
      version,
      payload: personal ? sealFields(payload, personal, keys, origin.tenant) : payload,
      id: id ?? this.database.options.ids.next(),
      key: keyOf({ effect, origin }),
      context,
      dueAt: effect.at ?? now,
    };
  }
}
