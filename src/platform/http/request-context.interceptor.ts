import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Observable } from 'rxjs';
import { runInContext } from '../../event-sourcing/index.js';
import type { AuthenticatedRequest } from '../access/token.guard.js';
import { CORRELATION_HEADER } from './correlation.js';
import { invalid } from './refuse.js';

export const IDEMPOTENCY_HEADER = 'Idempotency-Key';
export const IDEMPOTENCY_KEY = /^[ -~]{1,255}$/;

/** Runs a route's handler as its caller, so that commands and events know who and what sent them. */
@Injectable()
export class RequestContextInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const http = execution.switchToHttp();
    const request = http.getRequest<Request & AuthenticatedRequest>();
    const context = {
      actor: request.principal?.id,
      principal: request.principal,
      correlationId: http.getResponse<Response>().get(CORRELATION_HEADER),
      idempotencyKey: idempotencyKeyOf(request),
    };
    // handle() binds the rest of the chain to the async context in which it is called.
    return runInContext(context, () => next.handle());
  }
}

function idempotencyKeyOf(request: Request): string | undefined {
  if (request.method === 'GET' || request.method === 'HEAD') return undefined;
  const key = request.get(IDEMPOTENCY_HEADER);
  if (key === undefined || IDEMPOTENCY_KEY.test(key)) return key;
  throw invalid(IDEMPOTENCY_HEADER, 'must be 1 to 255 printable ASCII characters');
}
