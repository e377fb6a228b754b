import { createHash, randomBytes } from 'node:crypto';

/** 256 random bits, as 43 characters that are safe in a URL and a cookie. */
export function randomSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** 256 random bits cannot be guessed, so a slow password hash would add nothing. */
export function hashOfSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('base64url');
}
