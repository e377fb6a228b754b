import { Injectable } from '@nestjs/common';
import {
  internalContext,
  type InternalContext,
  replaceContext,
} from '../../kernel/message-context.js';
import { isConnectionFailure } from '../../database/sql-errors.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventQuery } from '../../events/event-query.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { StoreUnavailable } from '../../kernel/failures.js';
import { EventReader } from './event-reader.js';
import { LogWatcher } from './log-watcher.js';

/** Where a feed starts, and what ends it. */
export interface FollowOptions {
  /** Default: the head when iteration starts. */
  readonly after?: number;
  readonly signal?: AbortSignal;
}

/**
 * A live view of the log, with no checkpoint: for a tail or a subscription of a client. If a
 * failover loses events that a feed may have passed, it ends with `StoreUnavailable`.
 */
@Injectable()
export class EventFeed {
  /** @internal */
  constructor(
    private readonly reader: EventReader,
    private readonly watcher: LogWatcher,
  ) {}

  /**
   * Matching events in order, from every instance, until the signal or the shutdown. If a failover
   * loses events that it may have passed, it ends with `StoreUnavailable`.
   */
  follow(query: EventQuery = [], options: FollowOptions = {}): AsyncIterable<EventRecord> {
    return this.events(query, options, internalContext(), decodeEvent);
  }

  /** Like `follow`, but gives events as they are stored. */
  followStored(query: EventQuery = [], options: FollowOptions = {}): AsyncIterable<StoredEvent> {
    return this.events(query, options, internalContext(), (stored) => stored);
  }

  /** @param context That of the call, whose tenant counts wherever the feed is iterated. */
  private async *events<Item>(
    query: EventQuery,
    { after, signal }: FollowOptions,
    context: InternalContext,
    convert: (stored: StoredEvent) => Item,
  ): AsyncIterable<Item> {
    let position = after ?? (await this.reader.head());
    let head = 0;
    let lostEvents = false;
    let wake = (): void => undefined;
    const onChange = (): void => wake();
    const unsubscribe = this.watcher.subscribe({
      wants: () => true,
      onPoll: (poll) => {
        head = poll.head;
        lostEvents ||= poll.lostEvents;
        wake();
      },
      onClose: onChange,
    });
    signal?.addEventListener('abort', onChange);
    try {
      while (!signal?.aborted && !this.watcher.isClosed) {
        if (lostEvents) {
          throw new StoreUnavailable(
            `The log has lost its last events, as it can in a failover, so position ${position} of this feed means nothing now. Read the current state, and follow from there.`,
          );
        }
        const changed = new Promise<void>((resolve) => (wake = resolve));
        const unseen = { after: position, before: head + 1, limit: Math.max(0, head - position) };
        try {
          const events = replaceContext(context, () => this.reader.readStored(query, unseen));
          for await (const stored of events) {
            if (signal?.aborted) return;
            if (lostEvents) break;
            position = stored.position;
            yield convert(stored);
          }
          position = Math.max(position, unseen.before - 1);
        } catch (error) {
          if (!isConnectionFailure(error)) throw error;
        }
        await changed;
      }
    } finally {
      unsubscribe();
      signal?.removeEventListener('abort', onChange);
    }
  }
}
