import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { pglitePoolOptions } from '../../database/pglite-pool.js';

export interface TestDatabase {
  readonly connection: { readonly url?: string; readonly extra: object };
  drop(): Promise<void>;
}

const CONNECTION_TIMEOUT_MS = 10_000;

/** Always a new database, because plays empty every table in it. */
export function createTestDatabase(serverUrl: string | undefined): Promise<TestDatabase> {
  return serverUrl ? onServer(serverUrl) : inMemory();
}

async function inMemory(): Promise<TestDatabase> {
  const { PGlite } = await import('@electric-sql/pglite');
  const pglite = await PGlite.create();
  return { connection: { extra: await pglitePoolOptions(pglite) }, drop: () => pglite.close() };
}

async function onServer(serverUrl: string): Promise<TestDatabase> {
  if (!URL.canParse(serverUrl) || !/^postgres(ql)?:/.test(serverUrl)) {
    throw new Error('serverUrl must look like postgres://user:password@host:5432/database.');
  }
  const name = `rollbook_test_${randomUUID().replaceAll('-', '')}`;
  const url = Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
  await runOn(serverUrl, `CREATE DATABASE ${name}`).catch((cause: Error) => {
    throw new Error(
      `Cannot create a test database on the server: ${cause.message}. Check serverUrl, whose user needs CREATEDB.`,
      { cause },
    );
  });
  return {
    connection: { url, extra: { connectionTimeoutMillis: CONNECTION_TIMEOUT_MS } },
    drop: () => runOn(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`),
  };
}

async function runOn(connectionString: string, statement: string): Promise<void> {
  const client = new Client({ connectionString, connectionTimeoutMillis: CONNECTION_TIMEOUT_MS });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
