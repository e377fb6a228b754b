import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';
import { invalid } from './refuse.js';

export const CORRELATION_HEADER = 'X-Correlation-Id';
export const CORRELATION_ID = /^[\w.:/=+-]{1,128}$/;

/** Names every answer with the client's correlation id, or with a new one. */
export const correlate: RequestHandler = (request, response, next) => {
  const given = request.get(CORRELATION_HEADER) || undefined;
  const usable = given !== undefined && CORRELATION_ID.test(given);
  response.setHeader(CORRELATION_HEADER, usable ? given : randomUUID());
  if (given === undefined || usable) return next();
  next(invalid(CORRELATION_HEADER, 'must be 1 to 128 letters, digits or any of _ . : / = + -'));
};
