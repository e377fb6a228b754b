import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Observable } from 'rxjs';
import { runInContext, type MessageContext } from '../../event-sourcing/index.js';
import { ANONYMOUS, type AuthenticatedRequest } from '../access/principal.js';
import { CORRELATION_HEADER } from './correlation.js';
import { invalid } from './refuse.js';
import { refuseUnreadInput } from './unread-input.js';

export const IDEMPOTENCY_HEADER = 'Idempotency-Key';
export const IDEMPOTENCY_KEY = /^[ -~]{1,255}$/;

/** Runs a route's handler as its caller, so that commands and events know who and what sent them. */
@Injectable()
export class RequestContextInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (execution.getType() !== 'http') return next.handle();
    const http = execution.switchToHttp();
    const request = http.getRequest<Request>();
    const context = contextOf(request, http.getResponse());
    // An interceptor of its own would cost every request another observable and async scope.
    refuseUnreadInput(execution, request);
    // handle() binds the rest of the chain to the async context in which it is called.
    return runInContext(context, () => next.handle());
  }
}

export function contextOf(
  request: Request & AuthenticatedRequest,
  response: Response,
): MessageContext {
  // A key belongs to its caller, and callers with no token cannot be told apart.
  const key = request.principal === ANONYMOUS ? undefined : idempotencyKeyOf(request);
  return {
    actor: request.principal?.id,
    principal: request.principal,
    correlationId: response.get(CORRELATION_HEADER),
    idempotencyKey: key,
    idempotencyKeyAlias: key && otherSpellingOf(key),
  };
}

function idempotencyKeyOf(request: Request): string | undefined {
  if (request.method === 'GET' || request.method === 'HEAD') return undefined;
  const key = request.get(IDEMPOTENCY_HEADER);
  if (key === undefined || IDEMPOTENCY_KEY.test(key)) return key;
  if (IDEMPOTENCY_KEY.test(unquoted(key) ?? '')) return unquoted(key);
  throw invalid(IDEMPOTENCY_HEADER, 'must be 1 to 255 printable ASCII characters');
}

/**
 * The header is standardised as a quoted string (RFC 8941), and many clients send it bare. A key is
 * kept as it was sent, so that release 0.1.0, which knows only that spelling, finds its reply too.
 */
function otherSpellingOf(key: string): string | undefined {
  const bare = unquoted(key);
  if (bare === undefined) return `"${key.replace(/["\\]/g, '\\$&')}"`;
  return unquoted(bare) === undefined ? bare : undefined;
}

function unquoted(key: string): string | undefined {
  return /^"((?:[^"\\]|\\["\\])+)"$/.exec(key)?.[1]?.replace(/\\(.)/g, '$1');
}
