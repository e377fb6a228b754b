import { Injectable } from '@nestjs/common';
import { REMOVAL_TYPE, type Tenancy, TENANT_KEY } from '../../kernel/tenancy.js';
import { Database } from '../../database/database.js';
import { ConnectionLost } from '../../database/sql-errors.js';
import { IS_READ_ONLY, type Queryable } from '../../database/statements.js';
import { observed, type Transaction } from '../../database/transaction.js';
import type { StoredEvent } from '../../events/event-record.js';
import { SubjectKeys } from '../keys/subject-keys.js';
import { LateTagIndex } from '../late-tags/late-tag-index.js';
import { EVENT_ROWS } from './event-rows.js';
import { PAGE_BYTES, pageSql, type Row, storedEventOf } from './page-sql.js';
import { listTenants } from './listings.js';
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
  /** Whether the page ends here because of its size, so that more matches may follow. */
  readonly fillsPage: boolean;
}

/** The last position of a page that more matches may follow. */
export function endOfFullPage(page: readonly Hit[], limit: number): number | undefined {
  const last = page.at(-1);
  return page.length === limit || last?.fillsPage ? last?.stored.position : undefined;
}

/** Consecutive events of some types. */
export interface RangePage {
  readonly events: StoredEvent[];
  /** The position up to which none is missing. */
  readonly last: number;
  readonly bytes: number;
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
  private readonly tenancy: Tenancy;

  constructor(
    database: Database,
    /** The log gives personal fields sealed. These open them. */
    readonly keys: SubjectKeys,
  ) {
    this.schema = database.schema;
    this.tenancy = database.options.tenancy;
    this.lateTags = new LateTagIndex(this.schema, (db, at) => this.at(db, at));
  }

  head(db: Queryable, position = 0): Promise<HeadReport> {
    const columns = `(SELECT id FROM ${this.schema}.events WHERE position = $1) AS "idAtPosition",
      ${IS_READ_ONLY} AS "readOnly"`;
    return this.headWith(db, columns, position);
  }

  /** The head, and for each of `positions` the id of its event, or null. */
  headAndIds(
    db: Queryable,
    positions: readonly number[],
  ): Promise<Head & { ids: (string | null)[] }> {
    const columns = `to_json(ARRAY(
      SELECT (SELECT id FROM ${this.schema}.events WHERE position = wanted.at)
      FROM unnest($1::bigint[]) WITH ORDINALITY wanted (at, place) ORDER BY place)) AS ids`;
    return this.headWith(db, columns, positions);
  }

  /** One page of up to `limit` matches of a search, in order. No match before its last is missing. */
  async find(db: Queryable, search: Search, limit: number): Promise<Hit[]> {
    if (search.forAllTenants) await this.addTenants(db, search);
    if (search.isEmpty) return [];
    if (search.lateTags) search.endAt(await this.lateTags.cover(db, [...search.lateTags]));
    const { sql, values } = search.hits(this.schema);
    const order = search.backwards ? 'DESC' : 'ASC';
    const found = `SELECT page.position, page.askers, found.* FROM (
        SELECT position, json_agg(probe) AS askers FROM (${sql}) hits
        GROUP BY position ORDER BY position ${order} LIMIT $${values.length + 1}) page
      CROSS JOIN LATERAL (
        SELECT id, type, version, tags, data, metadata, recorded_at, occurred_at
        FROM ${this.schema}.events e WHERE e.position = page.position LIMIT 1) found`;
    const rows = await db.query<Row & { askers: number[]; bytes: number }>(
      pageSql(found, order, ', e.askers'),
      [...values, limit],
    );
    const hits = rows.map((row) => ({
      stored: storedEventOf(row, this.tenancy),
      askers: row.askers,
      fillsPage: row.bytes > PAGE_BYTES,
    }));
    if (this.afterRead.length > 0) this.announce(hits.map(({ stored }) => stored));
    return hits;
  }

  async count(db: Queryable, search: Search): Promise<number> {
    if (search.forAllTenants) await this.addTenants(db, search);
    if (search.isEmpty) return 0;
    if (search.lateTags) search.endAt(await this.lateTags.cover(db, [...search.lateTags]));
    const { sql, values } = search.hits(this.schema);
    const [row] = await db.query<{ count: string }>(
      `SELECT count(DISTINCT position) FROM (${sql}) hits`,
      values,
    );
    return Number(row?.count);
  }

  /** The first page of the events of these types (none means all) after `after`, up to and including `last`. */
  async page(
    db: Queryable,
    after: number,
    last: number,
    types: readonly string[],
    { withRemovals = false } = {},
  ): Promise<RangePage> {
    if (after >= last) return { events: [], bytes: 0, last };
    // The event at `last` is read whatever its type. This connection may lead to another server than
    // the one that told of that position, and the events that it lacks must not count as none.
    // Where a removed tenant has left a hole at `last`, the next event stands in.
    const upTo = this.tenancy.isOn
      ? `(SELECT position FROM ${this.schema}.events WHERE position >= $2 ORDER BY position LIMIT 1)`
      : '$2';
    const range = `SELECT * FROM ${this.schema}.events WHERE position > $1 AND position <= ${upTo}
      AND (cardinality($3::text[]) = 0 OR type = ANY($3) OR position >= $2)`;
    const rows = await db.query<Row & { bytes: number }>(pageSql(range, 'ASC'), [
      after,
      last,
      types,
    ]);
    const end = rows.at(-1);
    if (!end || (Number(end.position) < last && end.bytes <= PAGE_BYTES)) {
      throw new ConnectionLost(
        `The server's log ends before position ${last}, as after a failover.`,
      );
    }
    if (Number(end.position) > last || (types.length > 0 && !types.includes(end.type))) rows.pop();
    const shown = withRemovals ? rows : rows.filter(({ type }) => type !== REMOVAL_TYPE);
    const events = this.announce(shown.map((row) => storedEventOf(row, this.tenancy)));
    return { events, bytes: end.bytes, last: Math.min(last, Number(end.position)) };
  }

  /** Inserts events, each given by `rowTextOf`. Only the holder of the writer lock may. */
  insert(tx: Transaction, rows: readonly string[]): Promise<unknown> {
    // The text of a JSON string is what `tenantKey` puts first.
    const [kept, keys] = this.tenancy.isOn
      ? [
          `tags, (metadata -> '${TENANT_KEY}')::text AS tenant`,
          `tenant || unnest(tags || ''::text)`,
        ]
      : ['tags', 'unnest(tags)'];
    return tx.query(
      `WITH added AS (
         INSERT INTO ${this.schema}.events
           (position, id, recorded_at, occurred_at, version, type, tags, data, metadata)
         ${EVENT_ROWS}
         RETURNING position, type, ${kept})
       INSERT INTO ${this.schema}.event_tags (position, tag, type)
       SELECT position, ${keys}, type FROM added WHERE type <> '${REMOVAL_TYPE}'`,
      [rows.join('\n')],
    );
  }

  private async addTenants(db: Queryable, search: Search): Promise<void> {
    // A tenant that is missing from the list can only have events after the head that is read first.
    search.endAt((await this.head(db)).position);
    for (const tenant of await listTenants(db, this.schema)) {
      for (const add of search.forAllTenants ?? []) add(tenant);
    }
  }

  private headWith<Found extends Head>(
    db: Queryable,
    columns: string,
    value: unknown,
  ): Promise<Found> {
    const answer = db.query<Found>(
      `SELECT store.epoch, coalesce(head.position, 0)::float8 AS position, head.id, ${columns}
       FROM ${this.schema}.store LEFT JOIN LATERAL (
         SELECT position, id FROM ${this.schema}.events ORDER BY position DESC LIMIT 1) head ON true
       WHERE store.only_row`,
      [value],
    );
    return observed(
      answer.then(([head]) => {
        if (!head) throw new Error(`The table ${this.schema}.store has lost its one row.`);
        return head;
      }),
    );
  }

  /** The first page of the events at these ascending positions. */
  private async at(db: Queryable, positions: readonly number[]): Promise<StoredEvent[]> {
    const found = `SELECT found.* FROM unnest($1::bigint[]) wanted (position) CROSS JOIN LATERAL (
      SELECT * FROM ${this.schema}.events e WHERE e.position = wanted.position LIMIT 1) found`;
    return (await db.query<Row>(pageSql(found, 'ASC'), [positions])).map((row) =>
      storedEventOf(row, this.tenancy),
    );
  }

  private announce(events: StoredEvent[]): StoredEvent[] {
    if (events.length > 0) for (const listener of this.afterRead) listener(events);
    return events;
  }
}
