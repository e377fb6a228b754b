import type { RequestHandler, Response } from 'express';
import { StoreUnavailable } from '../../event-sourcing/index.js';

/** Longer than all the waits of a write together. */
const FORGET_AFTER_MS = 120_000;

/**
 * Refuses a request while `most` others are being worked on. A request counts until its handler
 * answers, even if its client has left, since clients that time out and try again would otherwise
 * pile up work without bound.
 */
export function admitUpTo(most: number): RequestHandler {
  const running = new Set<{ since: number }>();

  return (request, response, next) => {
    if (request.path.startsWith('/health/')) return next();
    const now = performance.now();
    if (running.size >= most) {
      // A handler that sees its client gone may never answer.
      const [oldest] = running;
      if (!oldest || now - oldest.since < FORGET_AFTER_MS) {
        return next(new StoreUnavailable(`${most} requests are in flight already.`));
      }
      running.delete(oldest);
    }

    const place = { since: now };
    running.add(place);
    const end = response.end.bind(response) as (...parts: unknown[]) => Response;
    response.end = (...parts: unknown[]): Response => {
      running.delete(place);
      return end(...parts);
    };
    response.on('close', () => {
      if (response.headersSent) running.delete(place);
    });
    next();
  };
}
