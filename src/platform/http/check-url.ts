import type { RequestHandler } from 'express';
import { invalid } from './refuse.js';

/** Refuses what Express would decode wrongly, and what PostgreSQL cannot compare. */
export const checkUrl: RequestHandler = ({ url }, _response, next) => {
  if (url.includes('%')) {
    const [path = '', ...query] = url.split('?');
    checkEncoding('path', path);
    checkEncoding('query', query.join('?'));
  }
  next();
};

function checkEncoding(part: string, encoded: string): void {
  if (encoded.includes('%00')) throw invalid(part, 'must not contain U+0000');
  try {
    decodeURIComponent(encoded);
  } catch {
    throw invalid(part, 'is not percent-encoded UTF-8; write a percent sign as %25');
  }
}
