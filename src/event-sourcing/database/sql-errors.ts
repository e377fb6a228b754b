const SOCKET_ERRORS = /^(ECONN\w+|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|ENOTFOUND|EAI_AGAIN)$/;
// Class 08 is "connection exception"; 57P0x are shutdowns and start-up; 53300 is "too many
// connections"; 25P03 and 25P04 end a session whose transaction took too long; 25006 is a demoted primary.
const SERVER_ERRORS = /^(08\w{3}|57P0\d|53300|25P0[34]|25006)$/;
// node-postgres gives these no code.
const DRIVER_MESSAGES =
  /^(Connection terminated|Client has encountered a connection error|Client was closed|timeout exceeded when trying to connect|Cannot use a pool after calling end|Driver not Connected|Query read timeout|timeout expired)/;

/** Why the server gave a statement up although nothing is wrong with it, by SQLSTATE. */
const SERVER_TROUBLE: Record<string, string | undefined> = {
  '53000': 'The database has run out of a resource.',
  '53100': 'The disk of the database is full.',
  '53200': 'The database is out of memory.',
  '53400': 'The database has reached a configured limit, such as temp_file_limit.',
  '55P03': 'A lock in the database was not free in time.',
  '57014': 'The database cancelled a statement, as it does at its statement_timeout.',
  '58030': 'The database cannot read or write its files.',
};

/** The toolkit gave up a connection, or found none. */
export class ConnectionLost extends Error {
  override readonly name = 'ConnectionLost';
}

/** The connection leads to a standby, or to a primary that has been demoted. */
export class ServerReadOnly extends ConnectionLost {
  constructor() {
    super('The database is read-only.');
  }
}

/** The SQLSTATE or socket code of an error from node-postgres or TypeORM. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Whether an error of node-postgres or TypeORM means that the database could not be reached. */
export function isConnectionFailure(error: unknown): boolean {
  if (error instanceof ConnectionLost) return true;
  const code = codeOf(error) ?? '';
  const { message, routine, severity, syscall } = (error ?? {}) as Record<string, unknown>;
  // PgBouncer gives this code to each of its outages. PostgreSQL, which also names its routine,
  // gives it to a message that it cannot accept, such as one with too many parameters.
  if (code === '08P01') return routine === undefined;
  return (
    SOCKET_ERRORS.test(code) ||
    SERVER_ERRORS.test(code) ||
    syscall === 'connect' ||
    severity === 'PANIC' ||
    (typeof message === 'string' && DRIVER_MESSAGES.test(message))
  );
}

/** If the error is the database's trouble and not its caller's, this says what kind, in a sentence. */
export function outageOf(error: unknown): string | undefined {
  if (isReadOnly(error)) return 'The database is read-only.';
  if (isConnectionFailure(error)) return 'The database cannot be reached.';
  return SERVER_TROUBLE[codeOf(error) ?? ''];
}

export function isReadOnly(error: unknown): boolean {
  return error instanceof ServerReadOnly || codeOf(error) === '25006';
}

export function isLockTimeout(error: unknown): boolean {
  return codeOf(error) === '55P03';
}

export function isDeadlock(error: unknown): boolean {
  return codeOf(error) === '40P01';
}

export function isSerializationFailure(error: unknown): boolean {
  return codeOf(error) === '40001';
}
