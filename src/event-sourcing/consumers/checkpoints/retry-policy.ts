import { FinalFailure, messageOf, Outage } from '../../kernel/failures.js';

const MAX_DELAY_MS = 5 * 60_000;
const MAX_OUTAGE_DELAY_MS = 5_000;
const MAX_ERROR_LENGTH = 2_000;

export interface RetryPolicy {
  readonly maxAttempts: number;
  readonly retryDelayMs: number;
}

/** The pause after this many failed attempts, or null if there is to be no further one. */
export function delayAfter(attempts: number, policy: RetryPolicy, error: unknown): number | null {
  const delayMs = policy.retryDelayMs * 2 ** (attempts - 1);
  if (error instanceof Outage) return Math.min(MAX_OUTAGE_DELAY_MS, delayMs);
  if (attempts >= policy.maxAttempts || error instanceof FinalFailure) return null;
  return Math.min(MAX_DELAY_MS, delayMs);
}

/** An error as text that can always be stored. */
export function errorTextOf(error: unknown): string {
  const text = messageOf(error).slice(0, MAX_ERROR_LENGTH) || 'An error with no message.';
  return Buffer.from(text).toString().replaceAll('\0', '\ufffd');
}
