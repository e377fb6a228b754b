import type { ExecutionContext } from '@nestjs/common';
// Nest has no public way to ask which parts of a request a handler takes.
import { ROUTE_ARGS_METADATA, RouteParamtypes } from '@nestjs/common/internal';
import type { Request } from 'express';
import { invalid } from './refuse.js';

const PARTS = [
  ['body', RouteParamtypes.BODY],
  ['query', RouteParamtypes.QUERY],
] as const;

/**
 * Refuses a write with fields that its route would never look at, and so never validate.
 * Otherwise an erasure with `{ "dryRun": true }` would erase.
 */
export function refuseUnreadInput(execution: ExecutionContext, request: Request): void {
  if (request.method === 'GET' || request.method === 'HEAD') return;
  for (const [part, type] of PARTS) {
    const [field] = Object.keys((request[part] as object | undefined) ?? {});
    if (field !== undefined && !takes(execution, type)) {
      throw invalid(field, `is not a known field: this route takes no ${part}`);
    }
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
