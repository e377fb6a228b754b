import type { Pool, PoolClient } from 'pg';
import type { DataSource } from 'typeorm';

function ignore(): void {}

function listen(client: PoolClient): void {
  if (!client.listeners('error').includes(ignore)) client.on('error', ignore);
}

/**
 * The pool stops listening for a client's errors as it hands the client out, and TypeORM starts a
 * tick later. An error in between, such as a shutdown notice that arrives with the greeting, would
 * end the process. With a listener, the client's next statement fails and the pool discards it.
 */
export function survivePoolErrors(dataSource: DataSource): void {
  const { master } = dataSource.driver as { master?: Pool };
  if (master && !master.listeners('acquire').includes(listen)) master.on('acquire', listen);
}
