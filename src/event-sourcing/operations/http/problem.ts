import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { ConsumerBehind, ConsumerFailed } from '../../consumers/errors.js';
import { outageOf } from '../../database/sql-errors.js';
import { AppendConflict, OutcomeUnknown, StoreUnavailable } from '../../kernel/failures.js';
import { DomainError, InvalidInput, type RefusalKind } from '../../kernel/refusals.js';
import { MasterKeyMismatch } from '../../store/keys/errors.js';

class FieldProblem {
  @ApiProperty({ example: 'name' }) field!: string;
  @ApiProperty({ example: 'name must be a string' }) message!: string;
}

/** An error answer, as RFC 9457 lays it out. */
export class Problem {
  @ApiProperty({ example: 'about:blank' }) type!: string;
  @ApiProperty({ description: 'The name of the HTTP status.' }) title!: string;
  @ApiProperty({ type: 'integer' }) status!: number;
  @ApiProperty({ description: 'Stable: the field for programs to act on.' }) code!: string;
  @ApiProperty({ description: 'What happened, for people.' }) detail!: string;

  @ApiPropertyOptional({ type: [FieldProblem], description: 'With `invalid_input`.' })
  errors?: readonly FieldProblem[];

  @ApiPropertyOptional({ type: 'object', additionalProperties: true })
  details?: Record<string, unknown>;
}

const STATUS_OF_KIND: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  precondition_failed: 412,
  too_large: 413,
  unprocessable: 422,
  rate_limited: 429,
};

const CODE_OF_STATUS: Record<number, string> = {
  400: 'invalid_input',
  401: 'unauthenticated',
  403: 'forbidden',
  404: 'not_found',
  408: 'request_timeout',
  409: 'conflict',
  413: 'too_large',
  415: 'unsupported_media_type',
  422: 'unprocessable',
  429: 'rate_limited',
  431: 'too_large',
  503: 'unavailable',
};

/** The answer for any error. The text of an unexpected one is for the log, never for the client. */
export function problemOf(error: unknown): Problem {
  if (error instanceof InvalidInput) {
    return { ...problem(400, error.message, error.code), errors: error.errors };
  }
  if (error instanceof DomainError) {
    const { kind, message, code, details } = error;
    const hasDetails = Object.keys(details ?? {}).length > 0;
    return { ...problem(STATUS_OF_KIND[kind], message, code), ...(hasDetails && { details }) };
  }
  if (error instanceof AppendConflict || error instanceof ConsumerFailed) {
    return problem(409, error.message, error.code);
  }
  if (
    error instanceof StoreUnavailable ||
    error instanceof OutcomeUnknown ||
    error instanceof ConsumerBehind
  ) {
    return problem(503, error.message, error.code);
  }
  if (error instanceof HttpException) return problem(error.getStatus(), detailOf(error));
  if (error instanceof MasterKeyMismatch) {
    return problem(503, "This instance lacks the store's master key. Its log says what to do.");
  }
  const outage = outageOf(error);
  if (outage) return problem(503, `${outage} Try again shortly.`);
  return problem(500, "The request failed unexpectedly. The server's log has the cause.");
}

function problem(status: number, detail: string, code = CODE_OF_STATUS[status]): Problem {
  return {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    code: code ?? (status < 500 ? 'refused' : 'internal_error'),
    detail,
  };
}

// Nest's own ValidationPipe keeps its messages in the response, not in the error's message.
function detailOf(error: HttpException): string {
  const { message } = error.getResponse() as { message?: unknown };
  return Array.isArray(message) ? message.join('; ') : error.message;
}
