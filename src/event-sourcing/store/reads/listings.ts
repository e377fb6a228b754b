import type { Queryable } from '../../database/statements.js';
import { invalid } from '../../kernel/refusals.js';
import { checkStorable } from '../../events/storable-text.js';

/** Which tags to list. */
export interface TagListing {
  /** Only tags that start with this text, such as `account:`. */
  readonly prefix?: string;
  /** Only tags that sort after this one: the last of the page before. */
  readonly after?: string;
  /** From 1 to 10,000. Default: 100. */
  readonly limit?: number;
}

const MOST_TAGS = 10_000;

// Both statements seek from one distinct value to the next, so they cost what they return.

export async function listTypes(db: Queryable, schema: string): Promise<string[]> {
  const rows = await db.query<{ type: string }>(
    `WITH RECURSIVE found (type) AS (
       (SELECT type FROM ${schema}.events ORDER BY type LIMIT 1)
       UNION ALL
       SELECT (SELECT e.type FROM ${schema}.events e WHERE e.type > found.type ORDER BY e.type LIMIT 1)
       FROM found WHERE found.type IS NOT NULL)
     SELECT type FROM found WHERE type IS NOT NULL`,
  );
  return rows.map(({ type }) => type);
}

export async function listTags(
  db: Queryable,
  schema: string,
  { prefix = '', after = '', limit = 100 }: TagListing,
): Promise<string[]> {
  if (!Number.isInteger(limit) || limit < 1 || limit > MOST_TAGS) {
    throw invalid('limit', `must be an integer from 1 to ${MOST_TAGS}`);
  }
  const rows = await db.query<{ tag: string }>(
    `WITH RECURSIVE found (tag) AS (
       (SELECT tag FROM ${schema}.event_tags WHERE tag >= $1 AND tag > $2 ORDER BY tag LIMIT 1)
       UNION ALL
       SELECT (SELECT t.tag FROM ${schema}.event_tags t WHERE t.tag > found.tag ORDER BY t.tag LIMIT 1)
       FROM found WHERE starts_with(found.tag, $1))
     SELECT tag FROM found WHERE starts_with(tag, $1) LIMIT $3`,
    [checkStorable(prefix, 'prefix'), checkStorable(after, 'after'), limit],
  );
  return rows.map(({ tag }) => tag);
}
