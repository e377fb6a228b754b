import { tenantKey } from '../../kernel/tenancy.js';
import { ConnectionLost } from '../../database/sql-errors.js';
import { IS_READ_ONLY, type Queryable, SERVER_RUN } from '../../database/statements.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { Criterion } from '../../events/event-query.js';
import type { StoredEvent } from '../../events/event-record.js';
import { type LateTag, lateTagsIn } from '../../events/late-tags.js';
import { TagNotIndexed } from './tag-not-indexed.js';

const PAGE_SIZE = 1_000;
/** A search indexes about this many entries on its way. A longer backlog is the operator's. */
const MOST_IN_PASSING = 5_000;
/** A cursor this near the head is not worth a write. */
const CURSOR_SLACK = 100;

/** How far one late tag is indexed, and the next page of events that were stored without it. */
export interface Backlog {
  readonly late: LateTag;
  readonly complete: boolean;
  readonly cursor: number;
  readonly head: number;
  readonly readOnly: boolean;
  /** The `SERVER_RUN` that found it. */
  readonly server: string;
  readonly positions: readonly number[];
}

interface Entry {
  readonly position: number;
  readonly tag: string;
}

export function isLastPage({ positions }: Backlog): boolean {
  return positions.length < PAGE_SIZE;
}

/**
 * Adds to `event_tags` what events lack. An older release may write such events at any time, also
 * after indexing is complete, so every search on a late tag first covers those since the cursor.
 */
export class LateTagIndex {
  private readonly seenComplete = new Set<LateTag>();

  constructor(
    private readonly schema: string,
    private readonly eventsAt: (db: Queryable, at: readonly number[]) => Promise<StoredEvent[]>,
  ) {}

  /** Whether a search for these criteria is known not to be refused. */
  allows(criteria: readonly Criterion[]): boolean {
    for (const late of lateTagsIn(criteria)) if (!this.seenComplete.has(late)) return false;
    return true;
  }

  /** Returns a position up to which the index holds all of these tags, or throws `TagNotIndexed`. */
  async cover(db: Queryable, lateTags: readonly LateTag[]): Promise<number> {
    let covered = Infinity;
    for (let pending = lateTags, indexed = 0; pending.length > 0;) {
      const backlogs = await this.backlogs(db, pending);
      for (const backlog of backlogs) {
        indexed += await this.coverInPassing(db, backlog, indexed < MOST_IN_PASSING);
        if (isLastPage(backlog)) covered = Math.min(covered, backlog.head);
      }
      pending = backlogs.filter((backlog) => !isLastPage(backlog)).map(({ late }) => late);
    }
    for (const late of lateTags) this.seenComplete.add(late);
    return covered;
  }

  async backlogs(db: Queryable, lateTags: readonly LateTag[]): Promise<Backlog[]> {
    const { schema } = this;
    const rows = await db.query<Omit<Backlog, 'late'>>(
      `SELECT coalesce(kept.complete, false) AS complete, coalesce(kept.position, 0)::float8 AS cursor,
              (SELECT coalesce(max(position), 0) FROM ${schema}.events)::float8 AS head,
              ${IS_READ_ONLY} AS "readOnly", ${SERVER_RUN} AS server,
              to_json(ARRAY(
                SELECT e.position FROM ${schema}.events e
                WHERE (e.type, e.position) > (late.type, coalesce(kept.position, 0))
                  AND e.type <= late.type
                  AND NOT EXISTS (SELECT FROM unnest(e.tags) own WHERE starts_with(own, late.tag || ':'))
                ORDER BY e.type, e.position LIMIT ${PAGE_SIZE})) AS positions
       FROM unnest($1::text[], $2::text[]) WITH ORDINALITY late (type, tag, place)
       LEFT JOIN ${schema}.late_tags kept ON kept.type = late.type AND kept.tag = late.tag
       ORDER BY late.place`,
      [lateTags.map(({ type }) => type), lateTags.map(({ tag }) => tag)],
    );
    return rows.map((row, place) => ({ ...row, late: lateTags[place] as LateTag }));
  }

  /** Indexes one page, moves the cursor past it, and returns how many events gained the tag. */
  async indexPage(db: Queryable, backlog: Backlog, complete: boolean): Promise<number> {
    const entries = await this.entriesFor(db, backlog);
    await this.store(db, backlog, entries, complete, true);
    return new Set(entries.map(({ position }) => position)).size;
  }

  private async coverInPassing(db: Queryable, backlog: Backlog, mayGoOn: boolean): Promise<number> {
    const { late, complete, cursor, head, readOnly, positions } = backlog;
    const refusal = (): TagNotIndexed => new TagNotIndexed(late.tag, late.type);
    if (!isLastPage(backlog) && (readOnly || !mayGoOn)) throw refusal();
    const entries = await this.entriesFor(db, backlog);
    // A log in which no event lacks the tag is complete with no command.
    if (entries.length > 0 && (readOnly || !complete)) throw refusal();
    if (readOnly || (complete && positions.length === 0 && head - cursor < CURSOR_SLACK)) return 0;
    await this.store(db, backlog, entries, isLastPage(backlog), false);
    return entries.length;
  }

  private async entriesFor(db: Queryable, { late, positions }: Backlog): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (let unread = positions; unread.length > 0;) {
      const events = await this.eventsAt(db, unread);
      for (const stored of events) {
        const tags = decodeEvent(stored).tags.filter((tag) => tag.startsWith(`${late.tag}:`));
        entries.push(
          ...tags.map((tag) => ({ position: stored.position, tag: tenantKey(stored.tenant, tag) })),
        );
      }
      unread = unread.slice(events.length || unread.length);
    }
    return entries;
  }

  private async store(
    db: Queryable,
    backlog: Backlog,
    entries: readonly Entry[],
    complete: boolean,
    mayWait: boolean,
  ): Promise<void> {
    const { schema } = this;
    const { late, head, positions, server } = backlog;
    const reached = isLastPage(backlog) ? head : positions.at(-1);
    // A search leaves the cursor to another search that is moving it, whose transaction may be long.
    const stored = await db.query(
      `WITH same_server AS (SELECT WHERE ${SERVER_RUN} = $8),
       indexed AS (
         INSERT INTO ${schema}.event_tags (position, tag, type)
         SELECT position, tag, $1::text
         FROM same_server, json_to_recordset($5) AS (position bigint, tag text)
         ON CONFLICT DO NOTHING),
       moved AS (
         INSERT INTO ${schema}.late_tags AS kept (type, tag, position, complete)
         SELECT $1, $2::text, $3::bigint, $4::boolean FROM same_server
         WHERE $6 OR pg_try_advisory_xact_lock(hashtext($7), hashtext($1 || ' ' || $2))
         ON CONFLICT (type, tag) DO UPDATE SET position = greatest(kept.position, excluded.position),
           complete = kept.complete OR excluded.complete)
       SELECT FROM same_server`,
      [late.type, late.tag, reached, complete, JSON.stringify(entries), mayWait, schema, server],
    );
    if (stored.length === 0) throw new ConnectionLost('The server changed during a search.');
  }
}
