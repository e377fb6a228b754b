import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { DomainError, invalid } from '../../kernel/refusals.js';
import type { EventQuery } from '../../events/event-query.js';
import type { StoredEvent } from '../../events/event-record.js';
import { EventFeed } from '../../store/reads/event-feed.js';
import { EventReader, type ReadOptions } from '../../store/reads/event-reader.js';
import { PAGE_BYTES } from '../../store/reads/page-sql.js';
import { END_OF_LOG } from '../../store/reads/search.js';
import type { Page, PageParams } from '../http/paging.js';
import { type EventFilter, positionOf, queryOf } from './event-filter.js';
import { LogIndex } from './log-index.js';
import type { EventPageParams, TailParams } from './log-params.js';

const MAX_CAUSES = 100;

/** The log as an operator reads it: events as they are stored, a page at a time. */
@Injectable()
export class LogBrowser {
  constructor(
    private readonly reader: EventReader,
    private readonly feed: EventFeed,
    private readonly index: LogIndex,
  ) {}

  async list(params: EventPageParams): Promise<Page<StoredEvent>> {
    const { after, before } = await this.rangeOf(params);
    const from = positionOf(params.after);
    const range =
      params.order === 'desc'
        ? { backwards: true, after, before: Math.min(before, from ?? before) }
        : { before, after: Math.max(after, from ?? after) };
    return this.page(queryOf(params), range, params.limit);
  }

  async count(filter: EventFilter): Promise<number> {
    return this.reader.count(queryOf(filter), await this.rangeOf(filter));
  }

  /** The event with this position or id. */
  async get(reference: string): Promise<StoredEvent> {
    if (!isUUID(reference, 'loose') && !/^\d{1,15}$/.test(reference)) {
      throw invalid('event', 'event must be a position or an id');
    }
    const event = await this.find(reference);
    if (event) return event;
    throw new DomainError('event_not_found', `There is no event ${reference}.`, {
      kind: 'not_found',
    });
  }

  /** The event that caused this one, then the one that caused that, and so on. */
  async causesOf(event: StoredEvent): Promise<StoredEvent[]> {
    const causes: StoredEvent[] = [];
    for (let effect = event; causes.length < MAX_CAUSES;) {
      const id = String(effect.metadata.causationId);
      const cause = isUUID(id, 'loose') ? await this.find(id) : undefined;
      if (!cause || cause.position >= effect.position) break;
      causes.push((effect = cause));
    }
    return causes;
  }

  /** The events that this one caused directly. They share its correlation id, which is indexed. */
  effectsOf(event: StoredEvent, { after, limit }: PageParams): Promise<Page<StoredEvent>> {
    const correlationId = event.metadata.correlationId ?? event.id;
    const query = [{ metadata: { correlationId, causationId: event.id } }];
    return this.page(query, { after: Math.max(event.position, positionOf(after) ?? 0) }, limit);
  }

  /** Waits for a match, or for `signal`. `next` is always set, and passes events that do not match. */
  async tail(params: TailParams, signal: AbortSignal): Promise<Page<StoredEvent>> {
    const query = queryOf(params);
    const readOn = async (after?: number): Promise<Page<StoredEvent>> => {
      const head = await this.reader.head();
      const range = { after: after ?? head, before: head + 1 };
      const { items, next } = await this.page(query, range, params.limit);
      return { items, next: next ?? String(Math.max(head, range.after)) };
    };
    const first = await readOn(positionOf(params.after));
    if (first.items.length > 0) return first;
    const after = Number(first.next);
    for await (const { position } of this.feed.followStored(query, { after, signal })) {
      return readOn(position - 1);
    }
    return first;
  }

  private async find(reference: string): Promise<StoredEvent | undefined> {
    const position = reference.includes('-')
      ? await this.index.positionOf(reference)
      : Number(reference);
    if (!position) return undefined;
    return (await this.page([], { after: position - 1, before: position + 1 }, 1)).items[0];
  }

  private async page(
    query: EventQuery,
    range: ReadOptions,
    limit: number,
  ): Promise<Page<StoredEvent>> {
    const items: StoredEvent[] = [];
    let bytes = 0;
    for await (const event of this.reader.readStored(query, { ...range, limit: limit + 1 })) {
      if (items.length === limit || bytes > PAGE_BYTES) {
        return { items, next: String(items.at(-1)?.position) };
      }
      items.push(event);
      bytes += JSON.stringify(event).length;
    }
    return { items, next: null };
  }

  private async rangeOf(filter: EventFilter): Promise<{ after: number; before: number }> {
    const { since, until, tag, correlationId } = filter;
    const lastBefore = async (time?: Date): Promise<number | undefined> =>
      time && (await this.index.positionsBefore([time], this.index.tenant))[0];
    const last = await lastBefore(until);
    const range = {
      after: (await lastBefore(since)) ?? 0,
      before: last === undefined ? END_OF_LOG : last + 1,
    };
    if (correlationId === undefined || tag === undefined) return range;

    // Such a search walks the tag's events, so keep it to where the correlation has any.
    const end = async (backwards: boolean): Promise<number | undefined> =>
      (await this.page(queryOf({ correlationId }), { ...range, backwards }, 1)).items[0]?.position;
    const first = await end(false);
    if (first === undefined) return { after: 0, before: 1 };
    return { after: first - 1, before: ((await end(true)) ?? first) + 1 };
  }
}
