import type { DataSourceOptions } from 'typeorm';
import { pglitePoolOptions } from '../../src/event-sourcing/index.js';
import { createDatabase, serverUrl } from './postgres.js';

export type PostgresOptions = Extract<DataSourceOptions, { type: 'postgres' }>;

export interface TestDatabase {
  dataSourceOptions: PostgresOptions;
  /** Undefined on PGlite. */
  url?: string;
  drop(): Promise<void>;
}

export function serverOptions(url: string, extra = {}): PostgresOptions {
  return {
    type: 'postgres',
    url,
    extra: { connectionTimeoutMillis: 10_000, ...extra },
  };
}

/** An empty database: on the run's server when there is one, and otherwise in memory. */
export async function createTestDatabase(): Promise<TestDatabase> {
  if (!serverUrl) return createEmbeddedDatabase();
  const { url, drop } = await createDatabase();
  return { dataSourceOptions: serverOptions(url), url, drop };
}

export async function createEmbeddedDatabase(): Promise<TestDatabase> {
  const { PGlite } = await import('@electric-sql/pglite');
  const database = await PGlite.create();
  return {
    dataSourceOptions: {
      type: 'postgres',
      extra: await pglitePoolOptions(database),
    },
    drop: () => database.close(),
  };
}
