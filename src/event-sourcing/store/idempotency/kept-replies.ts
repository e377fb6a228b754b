import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Session } from '../../database/session.js';
import { IdempotencyKeyReused } from '../../errors/refusals.js';
import type { JsonValue } from '../../events/event-record.js';
import { fromJson, toJson } from '../../events/json-codec.js';
import type { Caller, Outcome } from '../writer/entry.js';
import {
  type Participant,
  WriterExtensions,
  type WriterTransaction,
} from '../writer/writer-extensions.js';
import { IdempotencyKey } from './idempotency-key.js';

interface KeptReply {
  readonly caller: string;
  readonly key: string;
  readonly requestHash: string;
  /** Wrapped, so that a reply of `undefined` or `null` is still a JSON object. */
  readonly reply: { value: JsonValue };
}

const idOf = ({ caller, key }: IdempotencyKey | KeptReply): string => `${caller}\0${key}`;

function keyOf(caller: Caller): IdempotencyKey | undefined {
  return caller.context.claims?.get(IdempotencyKey) as IdempotencyKey | undefined;
}

function outcomeOf(kept: KeptReply, key: IdempotencyKey): Outcome {
  return kept.requestHash === key.requestHash
    ? { ok: true, value: fromJson(kept.reply.value) }
    : { ok: false, error: new IdempotencyKeyReused() };
}

/** Answers a repeated write from its first reply, which is stored with that write's events. */
@Injectable()
export class KeptReplies {
  constructor(
    private readonly database: Database,
    extensions: WriterExtensions,
  ) {
    extensions.participants.push((transaction) => this.participate(transaction));
  }

  /** What a repeat with this key gets, if the key has been used. */
  async find(key: IdempotencyKey): Promise<Outcome | undefined> {
    const [kept] = await this.database.transaction((session) => this.load(session, [key]));
    return kept && outcomeOf(kept, key);
  }

  private participate(transaction: WriterTransaction): Participant {
    const known = new Map<string, KeptReply>();
    const unwritten: KeptReply[] = [];
    return {
      read: async (callers) => {
        const keys = callers.flatMap((caller) => keyOf(caller) ?? []);
        if (keys.length === 0) return;
        for (const kept of await this.load(transaction.session, keys)) known.set(idOf(kept), kept);
      },
      screen: (caller) => {
        const key = keyOf(caller);
        const kept = key && known.get(idOf(key));
        return kept && outcomeOf(kept, key);
      },
      note: (caller, outcome) => {
        const key = keyOf(caller);
        if (!key || !outcome.ok || known.has(idOf(key))) return;
        const reply = { value: toJson(outcome.value, 'reply') };
        const kept = { caller: key.caller, key: key.key, requestHash: key.requestHash, reply };
        known.set(idOf(kept), kept);
        unwritten.push(kept);
      },
      write: () => {
        if (unwritten.length > 0) this.store(transaction, unwritten.splice(0));
      },
    };
  }

  private load(session: Session, keys: readonly IdempotencyKey[]): Promise<KeptReply[]> {
    return session.query<KeptReply>(
      `SELECT kept.caller, kept.key, kept.request_hash AS "requestHash", kept.reply
       FROM unnest($1::text[], $2::text[]) wanted (caller, key) CROSS JOIN LATERAL (
         SELECT caller, key, request_hash, reply, stored_at
         FROM ${this.database.schema}.idempotency_keys
         WHERE caller = wanted.caller AND key = wanted.key LIMIT 1) kept
       WHERE kept.stored_at > $3`,
      [keys.map(({ caller }) => caller), keys.map(({ key }) => key), this.oldestKept()],
    );
  }

  /** Each write of keys also deletes expired ones, twice as many, so the table needs no sweeper. */
  private store({ session, now }: WriterTransaction, replies: readonly KeptReply[]): void {
    const table = `${this.database.schema}.idempotency_keys`;
    session.send(
      `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
         SELECT ctid FROM ${table} WHERE stored_at <= $1 ORDER BY stored_at LIMIT $2))`,
      [this.oldestKept(), 2 * replies.length],
    );
    session.send(
      `INSERT INTO ${table} (caller, key, request_hash, reply, stored_at)
       SELECT caller, key, "requestHash", reply, $2 FROM json_to_recordset($1)
         AS (caller text, key text, "requestHash" text, reply json)
       ON CONFLICT (caller, key) DO UPDATE SET request_hash = excluded.request_hash,
         reply = excluded.reply, stored_at = excluded.stored_at`,
      [JSON.stringify(replies), now],
    );
  }

  private oldestKept(): Date {
    const { clock, idempotencyRetentionMs } = this.database.options;
    return new Date(clock.now().getTime() - idempotencyRetentionMs);
  }
}
