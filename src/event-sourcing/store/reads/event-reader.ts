import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { invalid } from '../../kernel/refusals.js';
import { decodeEvent } from '../../events/event-codec.js';
import { criteriaOf, type EventQuery } from '../../events/event-query.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { endOfFullPage, EventLog } from './event-log.js';
import { listTags, listTypes, type TagListing } from './listings.js';
import { END_OF_LOG, Search } from './search.js';

/** Which part of the log to read, and in which direction. */
export interface ReadOptions {
  /** Only events with a higher position. */
  readonly after?: number;
  /** Only events with a lower position. */
  readonly before?: number;
  /** Newest first. */
  readonly backwards?: boolean;
  readonly limit?: number;
  /** Use no key: `read` gives the fallbacks of personal fields, `readStored` their ciphertext. */
  readonly sealed?: boolean;
}

const PAGE_SIZE = 1_000;

export function checkCount(value: number, field: string): number {
  if (!Number.isSafeInteger(value) || value < 0) throw invalid(field, 'must be an integer from 0');
  return value;
}

/** Reads the log. Inject it where code must not be able to append. */
@Injectable()
export class EventReader {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
  ) {}

  /** The matching events that exist when the read starts. It holds one page, and no connection. */
  async *read(query: EventQuery = [], options: ReadOptions = {}): AsyncIterable<EventRecord> {
    for await (const page of this.pages(query, options)) {
      for (const stored of page) yield decodeEvent(stored);
    }
  }

  /** Like `read`, but gives events as they are stored, so it needs none of their classes. */
  async *readStored(query: EventQuery = [], options: ReadOptions = {}): AsyncIterable<StoredEvent> {
    for await (const page of this.pages(query, options)) yield* page;
  }

  /** How many events match. */
  async count(
    query: EventQuery = [],
    range: Pick<ReadOptions, 'after' | 'before'> = {},
  ): Promise<number> {
    const criteria = criteriaOf(query);
    const after = checkCount(range.after ?? 0, 'after');
    const last = checkCount(range.before ?? END_OF_LOG, 'before') - 1;
    if (query.length === 0) return Math.max(0, Math.min(last, await this.head()) - after);
    const search = new Search(false, last).add(0, criteria, after, null);
    return this.log.count(this.database.byIndex, search);
  }

  /** The type names in the log, as they are stored, in the order of their bytes. */
  types(): Promise<string[]> {
    return listTypes(this.database.byIndex, this.database.schema);
  }

  /** One page of the distinct tags in the log, in the order of their bytes. */
  tags(listing: TagListing = {}): Promise<string[]> {
    return listTags(this.database.byIndex, this.database.schema, listing);
  }

  /** The position of the last event; 0 in an empty log. */
  async head(): Promise<number> {
    return (await this.log.head(this.database)).position;
  }

  private async *pages(query: EventQuery, options: ReadOptions): AsyncIterable<StoredEvent[]> {
    const criteria = criteriaOf(query);
    const backwards = options.backwards ?? false;
    let after = checkCount(options.after ?? 0, 'after');
    let before = checkCount(options.before ?? END_OF_LOG, 'before');
    let remaining = checkCount(options.limit ?? END_OF_LOG, 'limit');
    // Without an end, a long read could follow busy writers for ever.
    if (!backwards && remaining > PAGE_SIZE) before = Math.min(before, (await this.head()) + 1);
    while (remaining > 0) {
      const size = Math.min(remaining, PAGE_SIZE);
      const search = new Search(backwards, backwards ? after + 1 : before - 1);
      search.add(0, criteria, backwards ? before : after, size);
      const { byIndex } = this.database;
      const hits = await this.log.find(byIndex, search, size);
      const found = hits.map(({ stored }) => stored);
      const page = options.sealed ? found : await this.log.keys.open(byIndex, found);
      yield page;
      const last = endOfFullPage(hits, size);
      if (last === undefined) return;
      if (backwards) before = last;
      else after = last;
      remaining -= page.length;
      // The embedded database answers without ever leaving the microtask queue.
      await yieldToEventLoop();
    }
  }
}
