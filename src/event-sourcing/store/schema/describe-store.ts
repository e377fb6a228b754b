import type { DataSource } from 'typeorm';
import { quote } from '../../database/database.js';
import { eventTypeNamed } from '../../events/event-types.js';

/** Whose a store is. */
export interface StoreDescription {
  /** The `application` that it belongs to. Null until one with a name has opened it. */
  readonly application: string | null;
  /** The type of its first event, and whether this process has a class for it. Null in an empty log. */
  readonly firstEvent: { readonly type: string; readonly declared: boolean } | null;
}

/** Describes the store in a schema, if there is one, and changes nothing. It needs no started toolkit. */
export async function describeStore(
  database: Pick<DataSource, 'query'>,
  schema: string,
): Promise<StoreDescription | undefined> {
  const [tables] = await database.query<[Record<'log' | 'application', boolean>]>(
    `SELECT to_regclass($1::text || '.store_migrations') IS NOT NULL
        AND to_regclass($1::text || '.events') IS NOT NULL AS log,
       to_regclass($1::text || '.application') IS NOT NULL AS application`,
    [quote(schema)],
  );
  if (!tables.log) return undefined;
  const name = tables.application ? `(SELECT name FROM ${quote(schema)}.application)` : 'NULL';
  const [{ application, type }] = await database.query<[Record<string, string | null>]>(
    `SELECT ${name} AS application,
       (SELECT type FROM ${quote(schema)}.events WHERE position = 1) AS type`,
  );
  return {
    application: application ?? null,
    firstEvent: type ? { type, declared: eventTypeNamed(type) !== undefined } : null,
  };
}
