const SOCKET_ERRORS = /^(ECONN\w+|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
// Class 08 is "connection exception"; 57P0x are shutdowns and start-up; 53300 is "too many
// connections"; 25P03 ends a session that was idle in a transaction; 25006 is a demoted primary.
const SERVER_ERRORS = /^(08\w{3}|57P0\d|53300|25P03|25006)$/;
// node-postgres gives these no code.
const DRIVER_MESSAGES =
  /^(Connection terminated|Client has encountered a connection error|Client was closed|timeout exceeded when trying to connect|Cannot use a pool after calling end|Driver not Connected)/;

/** The toolkit gave up a connection, or found none. */
export class ConnectionLost extends Error {
  override readonly name = 'ConnectionLost';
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
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return (
    SOCKET_ERRORS.test(code) ||
    SERVER_ERRORS.test(code) ||
    (typeof message === 'string' && DRIVER_MESSAGES.test(message))
  );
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
