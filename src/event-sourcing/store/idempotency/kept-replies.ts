import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { injectedTime, retentionStart } from '../../database/retention.js';
import type { Queryable } from '../../database/statements.js';
import { IdempotencyKeyReused } from '../../kernel/refusals.js';
import { fromJson, toJson } from '../../events/json-codec.js';
import { ReplyErased } from '../keys/errors.js';
import { SubjectKeys } from '../keys/subject-keys.js';
import type { Caller, Outcome } from '../writer/write.js';
import type { Participant, WriterTransaction } from '../writer/participant.js';
import { WriterExtensions } from '../writer/writer-extensions.js';
import { IdempotencyKey } from './idempotency-key.js';
import { type FirstUse, openUses, sealUse, type StoredUse } from './sealed-replies.js';

type Place = Pick<IdempotencyKey, 'caller' | 'key'>;

interface Unwritten extends Place {
  readonly use: FirstUse;
  readonly subjects: readonly string[] | undefined;
}

const idOf = ({ caller, key }: Place): string => `${caller}\0${key}`;

function placesOf({ caller, key, alias }: IdempotencyKey): Place[] {
  return (alias === undefined ? [key] : [key, alias]).map((text) => ({ caller, key: text }));
}

function keyOf(caller: Caller): IdempotencyKey | undefined {
  return caller.context.claims?.get(IdempotencyKey) as IdempotencyKey | undefined;
}

function outcomeOf(kept: FirstUse | null | undefined, key: IdempotencyKey): Outcome | undefined {
  if (kept === undefined) return undefined;
  if (kept === null) return { ok: false, error: new ReplyErased() };
  return kept.requestHash === key.requestHash
    ? { ok: true, value: fromJson(kept.reply.value) }
    : { ok: false, error: new IdempotencyKeyReused() };
}

/** Answers a repeated write from its first reply, which is stored with that write's events. */
@Injectable()
export class KeptReplies {
  constructor(
    private readonly database: Database,
    private readonly keys: SubjectKeys,
    extensions: WriterExtensions,
  ) {
    extensions.addParticipant('idempotency keys', (transaction) => this.participate(transaction));
  }

  /** What a repeat with this key gets, if the key has been used. */
  async find(key: IdempotencyKey): Promise<Outcome | undefined> {
    if ((await this.load(this.database.byIndex, [key])).length === 0) return undefined;
    // Read again where the commit vouches for what was read: the server may be another by now.
    const [kept] = await this.database.limitedTransaction((tx) => {
      this.database.awaitStandbyAtCommit(tx);
      return this.load(tx, [key]);
    });
    return outcomeOf(kept?.[1], key);
  }

  private participate(transaction: WriterTransaction): Participant {
    const known = new Map<string, FirstUse | null>();
    const unwritten: Unwritten[] = [];
    const firstUseOf = (key: IdempotencyKey): FirstUse | null | undefined =>
      placesOf(key)
        .map((place) => known.get(idOf(place)))
        .find((use) => use !== undefined);
    return {
      read: (writes) => {
        const keys = writes.map(({ caller }) => keyOf(caller)).filter((key) => key !== undefined);
        if (keys.length === 0) return undefined;
        return this.load(transaction.tx, keys).then((found) => {
          for (const [id, kept] of found) known.set(id, kept);
        });
      },
      beforeDecision: (caller) => {
        const key = keyOf(caller);
        return key && outcomeOf(firstUseOf(key), key);
      },
      afterDecision: (caller, outcome) => {
        const key = keyOf(caller);
        if (!key || !outcome.ok || firstUseOf(key) !== undefined) return;
        const reply = { value: toJson(outcome.value, 'reply') };
        const use = { requestHash: key.requestHash, reply };
        const named = [...key.subjects, ...(outcome.subjects ?? [])];
        const subjects = named.length > 0 ? transaction.keyring.want(named) : undefined;
        known.set(idOf(key), use);
        unwritten.push({ caller: key.caller, key: key.key, use, subjects });
      },
      write: () => {
        if (unwritten.length > 0) this.store(transaction, unwritten.splice(0));
      },
    };
  }

  private async load(
    db: Queryable,
    keys: readonly IdempotencyKey[],
  ): Promise<[id: string, kept: FirstUse | null][]> {
    const places = keys.flatMap(placesOf);
    const rows = await db.query<Place & StoredUse>(
      `SELECT kept.caller, kept.key, kept.request_hash AS "requestHash", kept.reply
       FROM unnest($1::text[], $2::text[]) wanted (caller, key) CROSS JOIN LATERAL (
         SELECT caller, key, request_hash, reply, stored_at
         FROM ${this.database.schema}.idempotency_keys
         WHERE caller = wanted.caller AND key = wanted.key LIMIT 1) kept
       WHERE kept.stored_at > ${retentionStart('$3', '$4')}`,
      [places.map(({ caller }) => caller), places.map(({ key }) => key), ...this.retention()],
    );
    const uses = await openUses(db, rows, this.keys);
    return rows.map((row, index) => [idOf(row), uses[index] ?? null]);
  }

  /** Each write of keys also deletes expired ones, twice as many, so the table needs no sweeper. */
  private store(transaction: WriterTransaction, unwritten: readonly Unwritten[]): void {
    const { tx } = transaction;
    const replies = unwritten.map(({ caller, key, use, subjects }) => {
      const { requestHash, reply } = subjects
        ? sealUse(use, subjects, transaction.keyring.keys)
        : use;
      return { caller, key, requestHash, reply };
    });
    const table = `${this.database.schema}.idempotency_keys`;
    tx.send(
      `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
         SELECT ctid FROM ${table} WHERE stored_at <= ${retentionStart('$1', '$2')}
         ORDER BY stored_at LIMIT $3))`,
      [...this.retention(), 2 * replies.length],
    );
    tx.send(
      `INSERT INTO ${table} (caller, key, request_hash, reply, stored_at)
       SELECT caller, key, "requestHash", reply, coalesce($2::timestamptz, now())
       FROM json_to_recordset($1) AS (caller text, key text, "requestHash" text, reply json)
       ON CONFLICT (caller, key) DO UPDATE SET request_hash = excluded.request_hash,
         reply = excluded.reply, stored_at = excluded.stored_at`,
      [JSON.stringify(replies), injectedTime(this.database.options.clock)],
    );
  }

  private retention(): [now: Date | null, ms: number] {
    const { clock, idempotencyRetentionMs } = this.database.options;
    return [injectedTime(clock), idempotencyRetentionMs];
  }
}
