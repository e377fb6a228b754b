import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { internalContext, type MessageContext } from '../../kernel/message-context.js';
import { invalid } from '../../kernel/refusals.js';
import { decodeEvent } from '../../events/event-codec.js';
import { criteriaIn, criteriaOf, type EventQuery } from '../../events/event-query.js';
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

async function* eachOf<Item>(
  pages: AsyncIterable<StoredEvent[]>,
  convert: (stored: StoredEvent) => Item,
): AsyncIterable<Item> {
  for await (const page of pages) for (const stored of page) yield convert(stored);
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
  read(query: EventQuery = [], options: ReadOptions = {}): AsyncIterable<EventRecord> {
    return eachOf(this.pages(query, options, internalContext()), decodeEvent);
  }

  /** Like `read`, but gives events as they are stored, so it needs none of their classes. */
  readStored(query: EventQuery = [], options: ReadOptions = {}): AsyncIterable<StoredEvent> {
    return eachOf(this.pages(query, options, internalContext()), (stored) => stored);
  }

  /** How many events match. */
  async count(
    query: EventQuery = [],
    range: Pick<ReadOptions, 'after' | 'before'> = {},
  ): Promise<number> {
    const scope = this.database.options.tenancy.scopeOf();
    const criteria = criteriaIn(scope, criteriaOf(query));
    const after = checkCount(range.after ?? 0, 'after');
    const last = checkCount(range.before ?? END_OF_LOG, 'before') - 1;
    // Only the removal of a tenant leaves gaps between positions.
    if (query.length === 0 && scope === undefined)
      return Math.max(0, Math.min(last, await this.head()) - after);
    const search = new Search(false, last).add(0, criteria, after, null);
    return this.log.count(this.database.byIndex, search);
  }

  /** The type names in the log, as they are stored, in the order of their bytes. */
  async types(): Promise<string[]> {
    const { byIndex, schema, options } = this.database;
    return listTypes(byIndex, schema, options.tenancy.scopeOf());
  }

  /** One page of the distinct tags in the log, in the order of their bytes. */
  async tags(listing: TagListing = {}): Promise<string[]> {
    const { byIndex, schema, options } = this.database;
    return listTags(byIndex, schema, options.tenancy.scopeOf(), listing);
  }

  /** The position of the last event; 0 in an empty log. */
  async head(): Promise<number> {
    return (await this.log.head(this.database)).position;
  }

  /** @param context That of the call, since a generator runs in the context of whoever iterates it. */
  private async *pages(
    query: EventQuery,
    options: ReadOptions,
    context: MessageContext,
  ): AsyncIterable<StoredEvent[]> {
    const criteria = criteriaIn(this.database.options.tenancy.scopeOf(context), criteriaOf(query));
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
