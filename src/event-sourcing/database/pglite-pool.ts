import type { PGlite } from '@electric-sql/pglite';
import { Client, type ClientBase } from 'pg';

const CONNECTION_WAIT_MS = 30_000;

/** The `extra` of a DataSource on PGlite, where one client after another uses the one session. */
export async function pglitePoolOptions(pglite: PGlite): Promise<object> {
  const { createPgConfig } = await import('@electric-sql/pglite/node-postgres');
  let lastClientEnded = Promise.resolve();

  // Clients also share one event emitter, so one that connects too soon takes its predecessor's
  // "end" for its own and dies. The pool calls both methods with a callback.
  class ClientInTurn extends Client {
    override async connect(connected?: unknown): Promise<Client> {
      await lastClientEnded;
      super.connect(connected as (error: Error) => void);
      return this;
    }

    override end(ended?: (error: Error) => void): Promise<void> {
      lastClientEnded = super.end();
      return lastClientEnded.then(ended as () => void);
    }
  }

  return {
    ...createPgConfig(pglite),
    Client: ClientInTurn,
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: CONNECTION_WAIT_MS,
    // A client that was destroyed in a transaction leaves it open.
    onConnect: (client: ClientBase) => client.query('ROLLBACK'),
  };
}
