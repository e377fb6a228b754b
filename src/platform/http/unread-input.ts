import type { ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { routeTakes } from '../../event-sourcing/database/internals/index.js';
import { invalid } from './refuse.js';

/**
 * Refuses a write with fields that its route would never look at, and so never validate.
 * Otherwise an erasure with `{ "dryRun": true }` would erase.
 */
export function refuseUnreadInput(execution: ExecutionContext, request: Request): void {
  if (request.method === 'GET' || request.method === 'HEAD') return;
  for (const part of ['body', 'query'] as const) {
    const [field] = Object.keys((request[part] as object | undefined) ?? {});
    if (
      field !== undefined &&
      !routeTakes(execution.getClass(), execution.getHandler().name, part)
    ) {
      throw invalid(field, `is not a known field: this route takes no ${part}`);
    }
  }
}
