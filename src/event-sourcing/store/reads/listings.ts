import { REMOVAL_TYPE, tenantKey, type TenantScope } from '../../kernel/tenancy.js';
import type { Queryable } from '../../database/statements.js';
import { ALL_TENANTS } from '../../kernel/message-context.js';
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

// These statements seek from one distinct value to the next, so they cost what they return.

/** The tenants that have events. */
export async function listTenants(db: Queryable, schema: string): Promise<string[]> {
  // While a tenant is being removed, its first key may be another than that of the empty tag.
  const tenant = String.raw`substring(tag FROM '^"(?:[^"\\]|\\.)*"')`;
  const rows = await db.query<{ tag: string }>(
    `WITH RECURSIVE found (tag) AS (
       (SELECT ${tenant} FROM ${schema}.event_tags t ORDER BY t.tag LIMIT 1)
       UNION ALL
       SELECT (SELECT ${tenant} FROM ${schema}.event_tags t
               WHERE t.tag >= left(found.tag, -1) || '#' ORDER BY t.tag LIMIT 1)
       FROM found WHERE found.tag IS NOT NULL)
     SELECT tag FROM found WHERE tag IS NOT NULL`,
  );
  return rows.map(({ tag }) => JSON.parse(tag) as string);
}

export async function listTypes(
  db: Queryable,
  schema: string,
  scope: TenantScope,
): Promise<string[]> {
  const [source, values] =
    typeof scope === 'string'
      ? [`(SELECT type FROM ${schema}.event_tags WHERE tag = $1)`, [tenantKey(scope)]]
      : [`${schema}.events`, []];
  const rows = await db.query<{ type: string }>(
    `WITH RECURSIVE found (type) AS (
       (SELECT type FROM ${source} e ORDER BY type LIMIT 1)
       UNION ALL
       SELECT (SELECT e.type FROM ${source} e WHERE e.type > found.type ORDER BY e.type LIMIT 1)
       FROM found WHERE found.type IS NOT NULL)
     SELECT type FROM found WHERE type <> '${REMOVAL_TYPE}'`,
    values,
  );
  return rows.map(({ type }) => type);
}

export async function listTags(
  db: Queryable,
  schema: string,
  scope: TenantScope,
  listing: TagListing,
): Promise<string[]> {
  const { prefix = '', after = '', limit = 100 } = listing;
  if (!Number.isInteger(limit) || limit < 1 || limit > MOST_TAGS) {
    throw invalid('limit', `must be an integer from 1 to ${MOST_TAGS}`);
  }
  if (scope === ALL_TENANTS) {
    let tags: string[] = [];
    for (const tenant of await listTenants(db, schema)) {
      const more = await listTags(db, schema, tenant, listing);
      tags = [...new Set([...tags, ...more])].sort(byBytes).slice(0, limit);
    }
    return tags;
  }
  const rows = await db.query<{ tag: string }>(
    `WITH RECURSIVE found (tag) AS (
       (SELECT tag FROM ${schema}.event_tags WHERE tag >= $1 AND tag > $2 ORDER BY tag LIMIT 1)
       UNION ALL
       SELECT (SELECT t.tag FROM ${schema}.event_tags t WHERE t.tag > found.tag ORDER BY t.tag LIMIT 1)
       FROM found WHERE starts_with(found.tag, $1))
     SELECT tag FROM found WHERE starts_with(tag, $1) LIMIT $3`,
    [
      tenantKey(scope, checkStorable(prefix, 'prefix')),
      tenantKey(scope, checkStorable(after, 'after')),
      limit,
    ],
  );
  return rows.map(({ tag }) => tag.slice(tenantKey(scope).length));
}

function byBytes(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
