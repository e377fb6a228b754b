import type { EntityManager, EntityMetadata } from 'typeorm';
import { quote } from '../../database/database.js';
import type { JsonObject } from '../../events/event-record.js';
import { pathOf } from '../rows/table-mapping.js';

/** A row that is not the same in both. It is null on the side that lacks it. */
export interface RowDifference {
  readonly live: JsonObject | null;
  readonly rebuilt: JsonObject | null;
}

/** How a live table differs from a rebuild of it. */
export interface TableComparison {
  readonly table: string;
  readonly differing: number;
  /** The first 20. */
  readonly rows: readonly RowDifference[];
}

const SHOWN = 20;

export async function compareTables(
  manager: EntityManager,
  live: EntityMetadata,
  rebuilt: EntityMetadata,
): Promise<TableComparison> {
  const keys = live.primaryColumns.map(({ databaseName }) => quote(databaseName)).join(', ');
  const rows = await manager.query<(RowDifference & { differing: number })[]>(
    `SELECT to_jsonb(a.*) AS live, to_jsonb(b.*) AS rebuilt, count(*) OVER ()::int AS differing
     FROM ${pathOf(live)} a FULL JOIN ${pathOf(rebuilt)} b USING (${keys})
     WHERE to_jsonb(a.*) IS DISTINCT FROM to_jsonb(b.*) ORDER BY ${keys} LIMIT ${SHOWN}`,
  );
  return {
    table: live.tableName,
    differing: rows[0]?.differing ?? 0,
    rows: rows.map((row) => ({ live: row.live, rebuilt: row.rebuilt })),
  };
}
