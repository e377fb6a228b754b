import type { Request, RequestHandler } from 'express';
import type { Logger } from 'pino';
import type { AuthenticatedRequest } from '../access/principal.js';
import { CORRELATION_HEADER } from './correlation.js';

/** One line per request. The query string stays out, since a search holds people's names. */
export function requestLog(log: Logger): RequestHandler {
  return (request: Request & AuthenticatedRequest, response, next) => {
    const { method, path } = request;
    const level = path.startsWith('/health/') ? 'debug' : 'info';
    if (!log.isLevelEnabled(level)) return next();

    const startedAt = performance.now();
    response.on('close', () => {
      const answered = response.writableFinished;
      const line = {
        method,
        path,
        status: answered ? response.statusCode : undefined,
        ms: Math.round((performance.now() - startedAt) * 10) / 10,
        actor: request.principal?.id,
        correlationId: response.getHeader(CORRELATION_HEADER),
      };
      log[level](line, answered ? 'request' : 'request abandoned');
    });
    next();
  };
}
