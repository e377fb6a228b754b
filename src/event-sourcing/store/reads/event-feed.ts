import { Injectable } from '@nestjs/common';
import { isConnectionFailure } from '../../database/sql-errors.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventQuery } from '../../events/event-query.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { EventReader } from './event-reader.js';
import { LogWatcher } from './log-watcher.js';

/** Where a feed starts, and what ends it. */
export interface FollowOptions {
  /** Default: the head when iteration starts. */
  readonly after?: number;
  readonly signal?: AbortSignal;
}

/** A live view of the log, with no checkpoint: for a tail or a subscription of a client. */
@Injectable()
export class EventFeed {
  /** @internal */
  constructor(
    private readonly reader: EventReader,
    private readonly watcher: LogWatcher,
  ) {}

  /** Matching events in order, from every instance, until the signal or the shutdown. */
  async *follow(query: EventQuery = [], options: FollowOptions = {}): AsyncIterable<EventRecord> {
    for await (const stored of this.followStored(query, options)) yield decodeEvent(stored);
  }

  /** Like `follow`, but gives events as they are stored. */
  async *followStored(
    query: EventQuery = [],
    { after, signal }: FollowOptions = {},
  ): AsyncIterable<StoredEvent> {
    let position = after ?? (await this.reader.head());
    let wake = (): void => undefined;
    const onChange = (): void => wake();
    const unsubscribe = this.watcher.subscribe(onChange);
    signal?.addEventListener('abort', onChange);
    try {
      while (!signal?.aborted && !this.watcher.isClosed) {
        const changed = new Promise<void>((resolve) => (wake = resolve));
        try {
          const head = await this.reader.head();
          const unseen = { after: position, before: head + 1 };
          for await (const stored of head > position ? this.reader.readStored(query, unseen) : []) {
            if (signal?.aborted) return;
            position = stored.position;
            yield stored;
          }
          position = Math.max(position, head);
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
