import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Queryable } from '../database/statements.js';
import { criteriaIn, criteriaOf } from '../events/event-query.js';
import type { StoredEvent } from '../events/event-record.js';
import { tenantKey } from '../kernel/tenancy.js';
import { EventLog } from '../store/reads/event-log.js';
import { END_OF_LOG, Search } from '../store/reads/search.js';

const PAGE_EVENTS = 500;

/** Reads one tenant's events on a given connection, with their personal fields sealed. */
@Injectable()
export class TenantLog {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
  ) {}

  async count(db: Queryable, tenant: string): Promise<number> {
    const [row] = await db.query<{ count: number }>(
      `SELECT count(*)::float8 FROM ${this.database.schema}.event_tags WHERE tag = $1`,
      [tenantKey(tenant)],
    );
    return row?.count ?? 0;
  }

  /** The next page of its events after a position. No types means all. */
  after(
    db: Queryable,
    tenant: string,
    position: number,
    { types = [], most = PAGE_EVENTS }: { types?: readonly string[]; most?: number } = {},
  ): Promise<StoredEvent[]> {
    const criteria = criteriaIn(tenant, [{ types, tags: [] }]);
    return this.find(db, new Search().add(0, criteria, position, most), most);
  }

  /** Its last events up to and including a position, the newest first. */
  upTo(
    db: Queryable,
    tenant: string,
    position = END_OF_LOG - 1,
    most = PAGE_EVENTS,
  ): Promise<StoredEvent[]> {
    const criteria = criteriaIn(tenant, criteriaOf([]));
    return this.find(db, new Search(true).add(0, criteria, position + 1, most), most);
  }

  private async find(db: Queryable, search: Search, most: number): Promise<StoredEvent[]> {
    return (await this.log.find(db, search, most)).map(({ stored }) => stored);
  }
}
