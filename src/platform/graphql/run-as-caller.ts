import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { runInContext } from '../../event-sourcing/index.js';
import type { Authenticator } from '../access/authenticator.js';
import type { AuthenticatedRequest } from '../access/principal.js';
import { contextOf } from '../http/request-context.interceptor.js';
import { formatError } from './errors.js';

/** Runs a whole operation as its caller, so that the buses judge nested fields too. */
export function runAsCaller(authenticator: Authenticator): RequestHandler {
  return async (request: Request & AuthenticatedRequest, response, next) => {
    request.principal = await authenticator.identifyAndCount(request.headers.authorization);
    runInContext(contextOf(request, response), next);
  };
}

/** Answers what is refused before Apollo sees it with REST's status, in GraphQL's form. */
export const answerRefusal: ErrorRequestHandler = (error, _request, response, next) => {
  if (response.headersSent) return next(error);
  const formatted = formatError(error);
  const { status, details } = formatted.extensions as {
    status: number;
    details?: { retryAfterSeconds?: number };
  };
  if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) {
    response.setHeader('Retry-After', details?.retryAfterSeconds ?? 1);
  }
  response.status(status).json({ errors: [formatted] });
};
