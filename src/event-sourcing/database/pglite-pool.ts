import type { PGlite } from '@electric-sql/pglite';
import { Client, type ClientBase } from 'pg';

const CONNECTION_WAIT_MS = 30_000;

/** Close, Parse, Bind, Describe and Execute. Their answers are not due before the Sync that follows them. */
const PARTS_OF_A_STATEMENT = new Set(Buffer.from('CPBDE'));

/** The adapter calls into WebAssembly for each message of the protocol; this makes it once a round trip. */
function wholeStatements(pglite: PGlite): PGlite {
  const held: Uint8Array[] = [];
  const gathering: Pick<PGlite, 'waitReady' | 'execProtocolStream'> = {
    waitReady: pglite.waitReady,
    execProtocolStream: (message, options) => {
      held.push(message);
      if (PARTS_OF_A_STATEMENT.has(message[0] ?? 0)) return Promise.resolve([]);
      return pglite.execProtocolStream(Buffer.concat(held.splice(0)), options);
    },
  };
  return gathering as PGlite;
}

/** The `extra` of a DataSource on PGlite, where one client after another uses the one session. */
export async function pglitePoolOptions(pglite: Pick<PGlite, 'execProtocolRaw'>): Promise<object> {
  // The parameter is not the class itself, which has another declaration in a CommonJS project.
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
    ...createPgConfig(wholeStatements(pglite as PGlite)),
    Client: ClientInTurn,
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: CONNECTION_WAIT_MS,
    // A client that was destroyed in a transaction leaves it open.
    onConnect: (client: ClientBase) => client.query('ROLLBACK'),
  };
}
