import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
// Nest has no public way to ask which parts of a request a handler takes.
import { ROUTE_ARGS_METADATA, RouteParamtypes } from '@nestjs/common/internal';
import type { Request } from 'express';
import type { Observable } from 'rxjs';
import { invalid } from './refuse.js';

const PARTS = [
  ['body', RouteParamtypes.BODY],
  ['query', RouteParamtypes.QUERY],
] as const;

/**
 * Refuses a write with fields that its route would never look at, and so never validate.
 * Otherwise an erasure with `{ "dryRun": true }` would erase.
 */
@Injectable()
export class UnreadInputInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (execution.getType() !== 'http') return next.handle();
    const request = execution.switchToHttp().getRequest<Request>();
    if (request.method === 'GET' || request.method === 'HEAD') return next.handle();
    for (const [part, type] of PARTS) {
      const [field] = Object.keys((request[part] as object | undefined) ?? {});
      if (field !== undefined && !takes(execution, type)) {
        throw invalid(field, `is not a known field: this route takes no ${part}`);
      }
    }
    return next.handle();
  }
}

function takes(execution: ExecutionContext, type: RouteParamtypes): boolean {
  const parameters = Reflect.getMetadata(
    ROUTE_ARGS_METADATA,
    execution.getClass(),
    execution.getHandler().name,
  ) as object | undefined;
  return Object.keys(parameters ?? {}).some((key) => key.startsWith(`${type}:`));
}
