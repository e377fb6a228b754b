import { createHash } from 'node:crypto';
import { tenantKey } from '../kernel/tenancy.js';
import { internalContext, replaceContext, withClaim } from '../kernel/message-context.js';
import { ResolvedOptions } from '../kernel/options.js';
import { DomainError } from '../kernel/refusals.js';
import type { JsonValue } from '../events/event-record.js';
import { fieldsToJson } from '../events/json-codec.js';
import { subjectsOf } from '../events/personal.decorator.js';
import { IdempotencyKey } from '../store/idempotency/idempotency-key.js';
import { KeptReplies } from '../store/idempotency/kept-replies.js';
import { unwrap } from '../store/writer/write.js';
import { nameOf } from './message-names.js';
import { BusMiddleware, type Middleware } from './middleware.js';

function withSortedKeys(_key: string, value: JsonValue): JsonValue {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function hashOf(command: object): string {
  const text = JSON.stringify([nameOf(command.constructor), fieldsToJson(command)], withSortedKeys);
  return createHash('sha256').update(text).digest('base64url');
}

/** Ties the context's idempotency key to this command. The writer checks it, under its lock. */
@BusMiddleware({ bus: 'command', order: -100 })
export class IdempotencyMiddleware implements Middleware {
  constructor(
    private readonly replies: KeptReplies,
    private readonly options: ResolvedOptions,
  ) {}

  handle(command: object, next: () => Promise<unknown>): Promise<unknown> {
    const { idempotencyKey } = internalContext();
    return idempotencyKey === undefined ? next() : this.once(command, idempotencyKey, next);
  }

  private async once(
    command: object,
    text: string,
    next: () => Promise<unknown>,
  ): Promise<unknown> {
    const outer = internalContext();
    const { actor = '', idempotencyKeyAlias: alias } = outer;
    const context = { ...outer, idempotencyKey: undefined, idempotencyKeyAlias: undefined };
    const tenant = this.options.tenancy.tenantOf(context);
    const subjects = subjectsOf(command).map((subject) => tenantKey(tenant, subject));
    const key = new IdempotencyKey(
      tenantKey(tenant, actor),
      text,
      hashOf(command),
      subjects,
      alias,
    );
    try {
      return await replaceContext(withClaim(context, IdempotencyKey, key), next);
    } catch (error) {
      // A handler that checks before it writes refuses a repeat because of the first one's effect.
      const kept = error instanceof DomainError && !key.checked && (await this.replies.find(key));
      if (!kept) throw error;
      return unwrap(kept);
    }
  }
}
