import { createHash } from 'node:crypto';
import { reactionContext, replaceContext, SYSTEM } from '../../kernel/message-context.js';
import { withTimeLimit } from '../../database/time-limit.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { StoredEvent } from '../../events/event-record.js';
import { consumerSpan } from '../../kernel/spans.js';
import type { DurableConsumer } from './durable-consumer.js';

const DEFAULT_TIMEOUT_MS = 60_000;
const MAX_KEY_LENGTH = 200;

/** Gives one event to a durable consumer, within its time limit. */
export async function attempt(
  consumer: DurableConsumer,
  stored: StoredEvent,
  leaseSignal: AbortSignal,
): Promise<readonly unknown[]> {
  const record = decodeEvent(stored);
  const limitMs = consumer.options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const stop = new AbortController();
  const abort = (): void => stop.abort(leaseSignal.reason);
  const context = { record, idempotencyKey: `${record.id}.${consumer.name}`, signal: stop.signal };
  leaseSignal.addEventListener('abort', abort);
  try {
    const work = replaceContext(reactionContext(record, { principal: SYSTEM }), () =>
      consumerSpan(consumer.name, record, async () => consumer.handle(context)),
    );
    return await withTimeLimit(work, limitMs, () => {
      const error = new Error(`The handler did not finish within ${limitMs} ms.`);
      stop.abort(error);
      return error;
    });
  } finally {
    leaseSignal.removeEventListener('abort', abort);
  }
}

/** The key under which an event parks. One that has none waits for nobody, and holds up nobody. */
export function orderingKeyOf({ options }: DurableConsumer, stored: StoredEvent): string {
  const { parkBy } = options;
  let key: string | undefined;
  try {
    key =
      typeof parkBy === 'function'
        ? parkBy(decodeEvent(stored))
        : stored.tags.find((tag) => tag.startsWith(`${parkBy}:`));
  } catch {
    // An event that cannot be read fails in its attempt, which reports why.
  }
  if (key === undefined) return stored.id;
  const storable = key.length <= MAX_KEY_LENGTH && /^[ -~]*$/.test(key);
  return storable ? key : createHash('sha256').update(key).digest('base64url');
}
