import { canStartPostgres, createDatabaseOn, startPostgres } from './local-server.js';

export { findProgram, freePort, queryOnce } from './local-server.js';

/** The server that all test files of this run share. Undefined when the machine has none. */
export const serverUrl = process.env.TEST_DATABASE_URL || undefined;

/** Runs a suite when `available`, and otherwise reports it as skipped for want of `need`. */
export function describeWhen(available: unknown, need: string, name: string, suite: () => void) {
  if (available) describe(name, suite);
  else describe.skip(`${name} (skipped: needs ${need})`, suite);
}

export function describeOnServer(name: string, suite: () => void) {
  describeWhen(serverUrl, 'PostgreSQL installed, or TEST_DATABASE_URL', name, suite);
}

/** For suites that call `startPrivateServer`. */
export function describeOnPrivateServer(name: string, suite: () => void) {
  describeWhen(canStartPostgres(), 'PostgreSQL installed', name, suite);
}

/** A new database on the shared server: empty, or a copy of the idle one at `template`. */
export function createDatabase(
  options: { template?: string } = {},
): Promise<{ name: string; url: string; drop(): Promise<void> }> {
  if (!serverUrl) throw new Error('There is no PostgreSQL server: use describeOnServer.');
  return createDatabaseOn(serverUrl, options);
}

export interface PrivateServer {
  url: string;
  port: number;
  halt(mode?: 'fast' | 'immediate'): Promise<void>;
  resume(): Promise<void>;
  restart(mode?: 'fast' | 'immediate'): Promise<void>;
  stop(): Promise<void>;
}

/** A server that no other test uses, so it may be restarted. Killing it loses no commit. */
export function startPrivateServer(settings = {}): Promise<PrivateServer> {
  return startPostgres({ fsync: 'off', ...settings });
}
