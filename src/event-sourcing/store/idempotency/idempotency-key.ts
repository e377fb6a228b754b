import type { Claim } from '../../kernel/message-context.js';
import { DomainError, invalid } from '../../kernel/refusals.js';
import { checkStorable } from '../../events/storable-text.js';

const MAX_LENGTH = 255;

/** One caller's key for one request. It covers one successful write. */
export class IdempotencyKey implements Claim {
  /** Whether the writer's answer, which knows of any earlier use, is the latest word on it. */
  checked = false;
  private spent = false;

  constructor(
    readonly caller: string,
    readonly key: string,
    readonly requestHash: string,
    /** Whose personal data the request holds. */
    readonly subjects: readonly string[] = [],
    /** Another spelling of the key, under which an earlier use may be kept. */
    readonly alias?: string,
  ) {
    if (key.length === 0 || key.length > MAX_LENGTH) {
      throw invalid('idempotencyKey', `must have 1 to ${MAX_LENGTH} characters`);
    }
    checkStorable(key, 'idempotencyKey');
    if (alias !== undefined) checkStorable(alias, 'idempotencyKeyAlias');
    checkStorable(caller, 'actor');
  }

  async spendOn<T>(enqueue: () => Promise<T>): Promise<T> {
    if (this.spent) {
      throw new Error(
        'A command with an idempotency key may write once. Wrap its writes in transactional().',
      );
    }
    this.spent = this.checked = true;
    try {
      return await enqueue();
    } catch (error) {
      this.spent = false;
      this.checked = error instanceof DomainError;
      throw error;
    }
  }
}
