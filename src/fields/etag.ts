import { createHash } from 'node:crypto';
import { Headers } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import { DomainError } from '../event-sourcing/index.js';

/** A strong entity tag, with its quotes, which changes whenever `content` does. */
export function etagOf(content: unknown): string {
  const digest = createHash('sha256').update(JSON.stringify(content)).digest();
  return `"${digest.toString('base64url', 0, 12)}"`;
}

/**
 * Refuses a change that was made on an outdated view. Call it in the decision, so that no other
 * change can come in between.
 * @param ifMatch An `If-Match` header: `*`, or a list of tags. Their quotes may be left out.
 */
export function requireMatch(ifMatch: string | undefined, etag: string, what: string): void {
  if (ifMatch === undefined) return;
  const tags = ifMatch.split(',').map((tag) => tag.trim());
  if (tags.some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag)) return;
  throw new DomainError(
    'precondition_failed',
    `${what} has changed since you read it. Read it again, and then make your change.`,
    { kind: 'precondition_failed' },
  );
}

/** Gives a route's parameter the request's `If-Match` header, if it has one. */
export function IfMatch(): ParameterDecorator {
  return Headers('If-Match');
}

/** Documents the header of a route that takes {@link IfMatch}. */
export function ApiIfMatch(): MethodDecorator {
  const description = 'The `ETag` that was read. After another change, this one is refused.';
  return ApiHeader({ name: 'If-Match', required: false, description });
}
