import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { checkStorable } from '../../events/storable-text.js';
import { ALL_TENANTS } from '../../kernel/message-context.js';
import { tenantKey } from '../../kernel/tenancy.js';
import { listTenants, listTypes } from '../../store/reads/listings.js';
import { decodeCursor, type Page, pageOf } from '../http/paging.js';
import type { TagParams } from './log-params.js';

export interface TagCount {
  readonly tag: string;
  readonly events: number;
}

const LAST_CHARACTER = '\u{10ffff}';

/** Questions about the log that its indexes answer without reading it. */
@Injectable()
export class LogIndex {
  constructor(private readonly database: Database) {}

  /**
   * For each time, the last position recorded before it: a binary search, as the log is in time order.
   * So are a tenant's events. Among all tenants, imported events count as of their arrival.
   */
  async positionsBefore(times: readonly Date[], tenant?: string): Promise<number[]> {
    const { schema } = this.database;
    const middle = '(low + high + 1) / 2';
    // The first event from the middle on, since the middle may be a hole or another tenant's.
    const probe =
      tenant === undefined
        ? `SELECT e.position, coalesce((SELECT CASE WHEN first <= e.position THEN arrived_at END
             FROM ${schema}.arrivals WHERE last >= e.position ORDER BY last LIMIT 1), recorded_at) AS at
           FROM ${schema}.events e WHERE e.position >= ${middle} ORDER BY e.position LIMIT 1`
        : `SELECT position, recorded_at AS at FROM ${schema}.events WHERE position = (
             SELECT min((SELECT min(t.position) FROM ${schema}.event_tags t
                         WHERE t.tag = $2 AND t.type = own.type AND t.position >= ${middle}))
             FROM unnest($3::text[]) own (type))`;
    const { byIndex } = this.database;
    const own =
      tenant === undefined ? [] : [tenantKey(tenant), await listTypes(byIndex, schema, tenant)];
    const rows = await byIndex.query<{ position: number }>(
      `SELECT (
         WITH RECURSIVE search (low, high) AS (
           SELECT 0::bigint, (SELECT max(position) FROM ${schema}.events)
           UNION ALL
           SELECT CASE WHEN probe.at < asked.moment THEN probe.position ELSE low END,
                  CASE WHEN probe.at < asked.moment THEN high ELSE ${middle} - 1 END
           FROM search LEFT JOIN LATERAL (${probe}) probe ON true
           WHERE low < high)
         SELECT max(low)::float8 FROM search) AS position
       FROM unnest($1::timestamptz[]) WITH ORDINALITY asked (moment, place) ORDER BY place`,
      [times, ...own],
    );
    return rows.map(({ position }) => position);
  }

  /** The one tenant that the running code reads for, if there is one. */
  get tenant(): string | undefined {
    const scope = this.database.options.tenancy.scopeOf();
    return scope === ALL_TENANTS ? undefined : scope;
  }

  async positionOf(id: string): Promise<number | undefined> {
    const [row] = await this.database.byIndex.query<{ position: number }>(
      `SELECT position::float8 FROM ${this.database.schema}.events WHERE id = $1`,
      [id],
    );
    return row?.position;
  }

  async tags({ prefix, after, limit }: TagParams): Promise<Page<TagCount>> {
    checkStorable(prefix, 'prefix');
    const { byIndex, schema, options } = this.database;
    const isAll = options.tenancy.scopeOf() === ALL_TENANTS;
    const tenants = isAll ? await listTenants(byIndex, schema) : [this.tenant];
    const rows = await byIndex.query<TagCount>(
      `SELECT substr(tag, length(start) + 1) COLLATE "C" AS tag, sum(events)::float8 AS events
       FROM unnest($5::text[]) start CROSS JOIN LATERAL (
         SELECT tag, count(*) AS events FROM ${schema}.event_tags
         WHERE tag >= start || $1 AND tag <= start || $2 AND tag > start || $3
         GROUP BY tag ORDER BY tag LIMIT $4) own
       GROUP BY 1 ORDER BY 1 LIMIT $4`,
      [
        prefix,
        prefix + LAST_CHARACTER,
        after ? decodeCursor(after)[0] : '',
        limit + 1,
        tenants.map((tenant) => tenantKey(tenant)),
      ],
    );
    return pageOf(rows, limit, ({ tag }) => tag);
  }
}
