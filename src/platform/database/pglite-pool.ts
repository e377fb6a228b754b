import type { PGlite } from '@electric-sql/pglite';
import { createPgConfig } from '@electric-sql/pglite/node-postgres';
import { Client, type ClientBase } from 'pg';

const CONNECTION_WAIT_MS = 30_000;

/** node-postgres pool options for PGlite, where one client after another uses the one session. */
export function pglitePoolOptions(pglite: PGlite): object {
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
