import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { checkStorable } from '../../events/storable-text.js';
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

  /** For each time, the last position recorded before it: a binary search, as the log is in time order. */
  async positionsBefore(times: readonly Date[]): Promise<number[]> {
    const { schema } = this.database;
    const rows = await this.database.byIndex.query<{ position: number }>(
      `SELECT (
         WITH RECURSIVE search (low, high) AS (
           SELECT 0::bigint, (SELECT max(position) FROM ${schema}.events)
           UNION ALL
           SELECT CASE WHEN earlier THEN middle ELSE low END,
                  CASE WHEN earlier THEN high ELSE middle - 1 END
           FROM search CROSS JOIN LATERAL (
             SELECT e.position AS middle, e.recorded_at < asked.moment AS earlier
             FROM ${schema}.events e WHERE e.position = (low + high + 1) / 2 LIMIT 1) probe
           WHERE low < high)
         SELECT max(low)::float8 FROM search) AS position
       FROM unnest($1::timestamptz[]) WITH ORDINALITY asked (moment, place) ORDER BY place`,
      [times],
    );
    return rows.map(({ position }) => position);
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
    const rows = await this.database.byIndex.query<TagCount>(
      `SELECT tag, count(*)::float8 AS events FROM ${this.database.schema}.event_tags
       WHERE tag >= $1 AND tag <= $2 AND tag > $3 GROUP BY tag ORDER BY tag LIMIT $4`,
      [prefix, prefix + LAST_CHARACTER, after ? decodeCursor(after)[0] : '', limit + 1],
    );
    return pageOf(rows, limit, ({ tag }) => tag);
  }
}
