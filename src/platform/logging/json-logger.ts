import type { LoggerService } from '@nestjs/common';
import { destination, pino, stdTimeFunctions, type Level, type Logger } from 'pino';
import { currentContext } from '../../event-sourcing/index.js';
import type { LogLevel } from '../settings/settings.js';

const STANDARD_ERROR = 2;
const MAX_BUFFERED_BYTES = 16 * 1024 * 1024;
const NEST_START_UP = new Set([
  'NestFactory',
  'InstanceLoader',
  'RoutesResolver',
  'RouterExplorer',
  'GraphQLModule',
  'NestApplication',
]);

/** JSON lines on standard error. When buffered, a slow reader costs lines, never request time. */
export function createLog(level: LogLevel, { buffered }: { buffered: boolean }): Logger {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination({ fd: STANDARD_ERROR, sync: !buffered, maxLength: MAX_BUFFERED_BYTES }),
  );
}

// A database error also carries its statement's parameters and row values, which must stay out.
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, cause } = error;
  return {
    type: name,
    code: 'code' in error ? error.code : undefined,
    message,
    stack,
    cause: cause instanceof Error ? cause.stack : undefined,
  };
}

/** Sends what is logged through Nest's `Logger` to pino. */
export class JsonLogger implements LoggerService {
  constructor(private readonly output: Logger) {}

  verbose(message: unknown, ...rest: unknown[]): void {
    this.write('trace', message, rest);
  }

  debug(message: unknown, ...rest: unknown[]): void {
    this.write('debug', message, rest);
  }

  log(message: unknown, ...rest: unknown[]): void {
    this.write(NEST_START_UP.has(rest.at(-1) as string) ? 'debug' : 'info', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    this.write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    // Nest logs a failed start before it throws it, and the command line prints what is thrown.
    const thrownToo = rest.at(-1) === 'ExceptionHandler' || rest.at(-1) === 'NestApplication';
    this.write(thrownToo ? 'debug' : 'error', message, rest);
  }

  fatal(message: unknown, ...rest: unknown[]): void {
    this.write('fatal', message, rest);
  }

  // Nest passes the logger's name last, and a stack or further values before it.
  private write(level: Level, message: unknown, rest: unknown[]): void {
    if (!this.output.isLevelEnabled(level)) return;
    const line: Record<string, unknown> = {
      context: typeof rest.at(-1) === 'string' ? rest.pop() : undefined,
      correlationId: currentContext()?.correlationId,
    };
    let text: string | undefined;
    for (const part of [message, ...rest]) {
      if (part instanceof Error) line.err = part;
      else if (typeof part === 'object') Object.assign(line, part);
      else if (typeof part === 'string' && text === undefined) text = part;
      else if (part !== undefined) line.detail = part;
    }
    this.output[level](line, text);
  }
}
