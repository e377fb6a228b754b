// Plain JavaScript, because Jest's global set-up and the benchmark load it without a compiler.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import pg from 'pg';

const DEBIAN_ROOT = '/usr/lib/postgresql';
const STOP_SIGNALS = { fast: 'SIGINT', immediate: 'SIGQUIT' };
const START_LIMIT_MS = 60_000;

/** The path of a program on PATH or where Debian puts servers, or undefined. */
export function findProgram(name) {
  const versions = existsSync(DEBIAN_ROOT) ? readdirSync(DEBIAN_ROOT).sort((a, b) => b - a) : [];
  return [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => join(DEBIAN_ROOT, version, 'bin')),
    '/usr/sbin',
  ]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function canStartPostgres() {
  return Boolean(findProgram('initdb') && findProgram('postgres'));
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A temporary folder and the spawn options to work in it. PostgreSQL refuses to run as root. */
export function serverWorkspace() {
  const cwd = mkdtempSync(join(tmpdir(), 'rollbook-pg-'));
  if (process.getuid?.() !== 0) return { cwd };
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
  chownSync(cwd, uid, gid);
  return { cwd, uid, gid };
}

/** Runs one statement on a connection of its own and returns the rows. */
export async function queryOnce(url, text, values) {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  client.on('error', () => {}); // The pending call rejects with the same error.
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Spawns a server and resolves, with a function that ends it, once `url` answers a query. */
export async function spawnServer(program, args, workspace, url) {
  const child = spawn(program, args, { ...workspace, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
  const kill = () => child.kill('SIGQUIT');
  process.once('exit', kill);
  const closed = once(child, 'close').finally(() => process.off('exit', kill));

  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await queryOnce(url, 'SELECT 1').catch(() => false))) {
    if (child.exitCode !== null || Date.now() > deadline) {
      kill();
      throw new Error(`${program} did not start:\n${log}`);
    }
    await delay(25);
  }
  return async (signal) => {
    child.kill(signal);
    await closed;
  };
}

/**
 * Starts a PostgreSQL server of the caller's own, on a free loopback port, with `settings` as in
 * postgresql.conf. `halt` and `resume` keep its data and port; `stop` deletes it.
 */
export async function startPostgres(settings = {}) {
  const workspace = serverWorkspace();
  const locale = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  await promisify(execFile)(
    findProgram('initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale', locale, '--no-sync'],
    workspace,
  );
  return runPostgres(workspace, settings);
}

/** Like `startPostgres`, for a standby of the server at `primaryUrl` that is made by pg_basebackup. */
export async function startStandby(primaryUrl, settings = {}) {
  const workspace = serverWorkspace();
  await promisify(execFile)(
    findProgram('pg_basebackup'),
    ['-d', primaryUrl, '-D', 'data', '-R', '--checkpoint=fast', '--no-sync', '--no-manifest'],
    workspace,
  );
  return runPostgres(workspace, settings);
}

async function runPostgres(workspace, settings) {
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const flags = Object.entries({
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    max_connections: 300,
    ...settings,
  }).flatMap(([name, value]) => ['-c', `${name}=${value}`]);

  let end;
  const resume = async () => {
    end = await spawnServer(findProgram('postgres'), ['-D', 'data', ...flags], workspace, url);
  };
  const halt = (mode = 'fast') => end(STOP_SIGNALS[mode]);
  await resume();
  return {
    url,
    port,
    halt,
    resume,
    async restart(mode) {
      await halt(mode);
      await resume();
    },
    async stop() {
      await halt('immediate');
      rmSync(workspace.cwd, { recursive: true, force: true });
    },
  };
}

/** Creates an empty database, or a copy of the one at `template`, on the server at `serverUrl`. */
export async function createDatabaseOn(serverUrl, { template } = {}) {
  const name = `rollbook_${crypto.randomUUID().replaceAll('-', '')}`;
  const source = template ? `TEMPLATE ${new URL(template).pathname.slice(1)}` : '';
  await queryOnce(serverUrl, `CREATE DATABASE ${name} ${source}`);
  const url = new URL(serverUrl);
  url.pathname = name;
  return {
    name,
    url: url.href,
    async drop() {
      await queryOnce(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
