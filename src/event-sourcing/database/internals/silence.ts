import { Logger } from '@nestjs/common';
import pg, { type Pool, type PoolClient } from 'pg';
import type { DataSource } from 'typeorm';

const LOOKS_PER_LIMIT = 4;

interface Activity {
  bytesRead: number;
  silentLooks: number;
}

/**
 * Gives up the pool's connections when the server has gone silent without closing them, which
 * would otherwise keep their callers waiting and the pool full after the server is back. A long
 * statement is silent too, so a new connection is asked first.
 */
export function dropConnectionsOnSilence(dataSource: DataSource, limitMs: number): void {
  const pool = (dataSource.driver as unknown as { master: Pool }).master;
  const clients = new Map<PoolClient, Activity>();
  let asking = false;
  pool.on('remove', (client) => clients.delete(client));
  pool.on('acquire', (client) => {
    if (!clients.has(client)) clients.set(client, { bytesRead: 0, silentLooks: 0 });
  });

  const isAnyOverdue = (): boolean => {
    let overdue = false;
    for (const [client, activity] of clients) {
      const { bytesRead } = client.connection.stream as unknown as Activity;
      const silent = isWaiting(client) && bytesRead === activity.bytesRead;
      activity.bytesRead = bytesRead;
      activity.silentLooks = silent ? activity.silentLooks + 1 : 0;
      overdue ||= activity.silentLooks > 0 && activity.silentLooks % LOOKS_PER_LIMIT === 0;
    }
    return overdue;
  };

  const look = async (): Promise<void> => {
    if (pool.ended) return clearInterval(timer);
    if (asking || !isAnyOverdue()) return;
    asking = true;
    const before = [...clients.keys()];
    if (!(await answers(pool, limitMs))) {
      new Logger('Database').warn('The server does not answer. Its connections are given up.');
      for (const client of before) client.connection.stream.destroy();
    }
    asking = false;
  };
  const timer = setInterval(() => void look(), limitMs / LOOKS_PER_LIMIT).unref();
}

function isWaiting(client: PoolClient): boolean {
  return (client as { readyForQuery?: boolean }).readyForQuery === false;
}

/** A refusal from the server, such as "too many connections", is an answer too. */
async function answers(pool: Pool, limitMs: number): Promise<boolean> {
  const client = new pg.Client({
    connectionString: pool.options.connectionString,
    application_name: 'rollbook',
    connectionTimeoutMillis: limitMs,
    query_timeout: limitMs,
  });
  client.on('error', () => undefined); // The pending call rejects with the same error.
  try {
    await client.connect();
    await client.query('SELECT 1');
    return true;
  } catch (error) {
    return error instanceof pg.DatabaseError;
  } finally {
    void client.end();
  }
}
