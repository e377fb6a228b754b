import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePort, serverWorkspace, spawnServer } from './local-server.js';

/** PgBouncer in transaction mode, with few server connections, in front of one database. */
export async function startPgBouncer(databaseUrl: string) {
  const { hostname, port, pathname, username, password } = new URL(databaseUrl);
  const target = { host: hostname, port, dbname: pathname.slice(1), user: username, password };
  const connection = Object.entries(target)
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}='${decodeURIComponent(value)}'`);

  const workspace = serverWorkspace();
  const listenPort = await freePort();
  const configuration = [
    '[databases]',
    `pooled = ${connection.join(' ')}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${listenPort}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'default_pool_size = 3',
    // Hands out server connections in turn, so that relying on session state fails at once.
    'server_round_robin = 1',
  ];
  writeFileSync(join(workspace.cwd, 'pgbouncer.ini'), `${configuration.join('\n')}\n`);

  const url = `postgres://${username}@127.0.0.1:${listenPort}/pooled`;
  const end = await spawnServer(findProgram('pgbouncer'), ['pgbouncer.ini'], workspace, url);
  return {
    url,
    async stop() {
      await end('SIGQUIT');
      rmSync(workspace.cwd, { recursive: true });
    },
  };
}
