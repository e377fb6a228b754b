import type { IncomingMessage } from 'node:http';

export const ROLES = ['admin', 'registrar', 'student', 'instructor'] as const;
export type Role = (typeof ROLES)[number];

/** Who is calling. */
export interface Principal {
  /** The actor of the caller's events, and the owner of its idempotency keys. */
  readonly id: string;
  readonly roles: readonly Role[];
  readonly accountId?: string;
  readonly sessionId?: string;
  /** The student whose record the account's `student` role reaches. */
  readonly studentId?: string;
}

export type AuthenticatedRequest = IncomingMessage & { principal?: Principal };

/** Whoever holds the admin token. */
export const ADMIN: Principal = Object.freeze({ id: 'admin-token', roles: ['admin'] as const });

/** The caller of a `@Public()` route. */
export const ANONYMOUS: Principal = Object.freeze({ id: 'anonymous', roles: [] });
