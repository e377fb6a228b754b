import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import { observed, type Transaction } from '../../database/transaction.js';
import type { JsonObject, Metadata, StoredEvent } from '../../events/event-record.js';
import { SubjectKeys } from '../keys/subject-keys.js';
import { LateTagIndex } from '../late-tags/late-tag-index.js';
import { EVENT_ROWS } from './event-rows.js';
import type { Search } from './search.js';

/** The last event of the log. */
export interface Head {
  readonly position: number;
  readonly id: string | null;
  readonly epoch: number;
}

/** What one look at the head tells. */
export interface HeadReport extends Head {
  /** The id of the event at the position that was asked for, if there is one. */
  readonly idAtPosition: string | null;
  readonly readOnly: boolean;
}

export interface Hit {
  readonly stored: StoredEvent;
  /** Who in the search asked for it. */
  readonly askers: readonly number[];
}

interface Row {
  position: string;
  id: string;
  type: string;
  version: number;
  tags: string[];
  data: JsonObject;
  metadata: Metadata;
  recorded_at: number;
  occurred_at: number | null;
}

// JSON and numbers are much cheaper for the driver to parse than arrays and timestamps.
const COLUMNS = `e.position, e.id, e.type, e.version, to_json(e.tags) AS tags, e.data, e.metadata,
  date_part('epoch', e.recorded_at) AS recorded_at, date_part('epoch', e.occurred_at) AS occurred_at`;

function storedEventOf(row: Row): StoredEvent {
  return {
    position: Number(row.position),
    id: row.id,
    type: row.type,
    version: row.version,
    tags: row.tags,
    data: row.data,
    metadata: row.metadata,
    recordedAt: new Date(Math.round(row.recorded_at * 1000)),
    occurredAt: row.occurred_at === null ? undefined : new Date(Math.round(row.occurred_at * 1000)),
  };
}

/**
 * The statements that read and extend the log. Each is sent before its method returns; only a
 * search on a late tag first waits for its index.
 */
@Injectable()
export class EventLog {
  readonly lateTags: LateTagIndex;
  /** Called with each page that a search or a range gives. */
  readonly afterRead: ((events: readonly StoredEvent[]) => void)[] = [];
  private readonly schema: string;

  constructor(
    database: Database,
    /** The log gives personal fields sealed. These open them. */
    readonly keys: SubjectKeys,
  ) {
    this.schema = database.schema;
    this.lateTags = new LateTagIndex(this.schema, (db, at) => this.at(db, at));
  }

  head(db: Queryable, position = 0): Promise<HeadReport> {
    const answer = db.query<HeadReport>(
      `SELECT store.epoch, coalesce(head.position, 0)::float8 AS position, head.id,
              (SELECT id FROM ${this.schema}.events WHERE position = $1) AS "idAtPosition",
              current_setting('transaction_read_only')::boolean AS "readOnly"
       FROM ${this.schema}.store LEFT JOIN LATERAL (
         SELECT position, id FROM ${this.schema}.events ORDER BY position DESC LIMIT 1) head ON true
       WHERE store.only_row`,
      [position],
    );
    return observed(
      answer.then(([head]) => {
        if (!head) throw new Error(`The table ${this.schema}.store has lost its one row.`);
        return head;
      }),
    );
  }

  /** The first `limit` matches of a search, in order. No match before the last of them is missing. */
  async find(db: Queryable, search: Search, limit: number): Promise<Hit[]> {
    if (search.isEmpty) return [];
    if (search.lateTags) search.endAt(await this.lateTags.cover(db, [...search.lateTags]));
    const { sql, values } = search.hits(this.schema);
    const order = search.backwards ? 'DESC' : 'ASC';
    const rows = await db.query<Row & { askers: number[] }>(
      `SELECT page.askers, found.* FROM (
         SELECT position, json_agg(probe) AS askers FROM (${sql}) hits
         GROUP BY position ORDER BY position ${order} LIMIT $${values.length + 1}) page
       CROSS JOIN LATERAL (
         SELECT ${COLUMNS} FROM ${this.schema}.events e WHERE e.position = page.position LIMIT 1) found
       ORDER BY page.position ${order}`,
      [...values, limit],
    );
    const hits = rows.map((row) => ({ stored: storedEventOf(row), askers: row.askers }));
    if (this.afterRead.length > 0) this.announce(hits.map(({ stored }) => stored));
    return hits;
  }

  async count(db: Queryable, search: Search): Promise<number> {
    if (search.lateTags) search.endAt(await this.lateTags.cover(db, [...search.lateTags]));
    const { sql, values } = search.hits(this.schema);
    const [row] = await db.query<{ count: string }>(
      `SELECT count(DISTINCT position) FROM (${sql}) hits`,
      values,
    );
    return Number(row?.count);
  }

  /** The events of these types (none means all) after `after`, up to and including `last`. */
  async range(
    db: Queryable,
    after: number,
    last: number,
    types: readonly string[],
  ): Promise<StoredEvent[]> {
    const rows = await db.query<Row>(
      `SELECT ${COLUMNS} FROM ${this.schema}.events e
       WHERE e.position > $1 AND e.position <= $2
         AND (cardinality($3::text[]) = 0 OR e.type = ANY($3))
       ORDER BY e.position`,
      [after, last, types],
    );
    return this.announce(rows.map(storedEventOf));
  }

  /** Inserts events, each given by `rowTextOf`. Only the holder of the writer lock may. */
  insert(tx: Transaction, rows: readonly string[]): Promise<unknown> {
    return tx.query(
      `WITH added AS (
         INSERT INTO ${this.schema}.events
           (position, id, recorded_at, occurred_at, version, type, tags, data, metadata)
         ${EVENT_ROWS}
         RETURNING position, type, tags)
       INSERT INTO ${this.schema}.event_tags (position, tag, type)
       SELECT position, unnest(tags), type FROM added`,
      [rows.join('\n')],
    );
  }

  private async at(db: Queryable, positions: readonly number[]): Promise<StoredEvent[]> {
    const rows = await db.query<Row>(
      `SELECT found.* FROM unnest($1::bigint[]) wanted (position) CROSS JOIN LATERAL (
         SELECT ${COLUMNS} FROM ${this.schema}.events e WHERE e.position = wanted.position LIMIT 1) found`,
      [positions],
    );
    return rows.map(storedEventOf);
  }

  private announce(events: StoredEvent[]): StoredEvent[] {
    if (events.length > 0) for (const listener of this.afterRead) listener(events);
    return events;
  }
}
