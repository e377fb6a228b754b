import type { JsonObject, Metadata, StoredEvent } from '../../events/event-record.js';
import { type Tenancy, TENANT_KEY } from '../../kernel/tenancy.js';

/** A page ends with the event that takes it past this many bytes. */
export const PAGE_BYTES = 4 * 1024 * 1024;

// JSON and numbers are much cheaper for the driver to parse than arrays and timestamps.
const COLUMNS = `e.position, e.id, e.type, e.version, to_json(e.tags) AS tags, e.data, e.metadata,
  date_part('epoch', e.recorded_at) AS recorded_at, date_part('epoch', e.occurred_at) AS occurred_at`;

// The stored size of large data is that of its compressed form, so it is measured as text.
const SIZE = 'octet_length(e.data::text) + pg_column_size(e.metadata) + pg_column_size(e.tags)';

/**
 * Selects one page of `events`, which gives rows of the log, with their running total as `bytes`.
 * A filter on that total would still measure every later event. PostgreSQL knows that a running
 * count only grows, so with a filter on one it stops reading where the page ends.
 */
export function pageSql(events: string, order: 'ASC' | 'DESC', moreColumns = ''): string {
  const soFar = `OVER (ORDER BY e.position ${order} ROWS UNBOUNDED PRECEDING)`;
  return `SELECT ${COLUMNS}, e.bytes::int ${moreColumns} FROM (
      SELECT e.*, count(*) FILTER (WHERE e.bytes > ${PAGE_BYTES}) ${soFar} AS beyond FROM (
        SELECT e.*, sum(${SIZE}) ${soFar} AS bytes FROM (${events}) e) e) e
    WHERE e.beyond <= 1 ORDER BY e.position ${order}`;
}

/** What `pageSql` selects. */
export interface Row {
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

export function storedEventOf(row: Row, tenancy: Tenancy): StoredEvent {
  const stored: StoredEvent = {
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
  if (!tenancy.isOn) return stored;
  return Object.assign(stored, { tenant: row.metadata[TENANT_KEY] ?? tenancy.adopted });
}
