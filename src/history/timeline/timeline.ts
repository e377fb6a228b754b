import { Injectable } from '@nestjs/common';
import { EventReader, type EventRecord, InvalidInput } from '../../event-sourcing/index.js';
import type { Page, PageParams } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';

/** Reads a history straight from the log: it is never stale, and keeps no copy of personal data. */
@Injectable()
export class Timeline {
  constructor(private readonly log: EventReader) {}

  async of(
    tag: string,
    page: PageParams & { newestFirst: boolean },
  ): Promise<Page<HistoryEntryView>> {
    const { after, limit, newestFirst } = page;
    if (after !== undefined && !/^\d{1,15}$/.test(after)) {
      throw new InvalidInput([{ field: 'after', message: 'after must be a position in the log' }]);
    }
    const items: HistoryEntryView[] = [];
    const from = after === undefined ? {} : { [newestFirst ? 'before' : 'after']: Number(after) };
    const range = { ...from, backwards: newestFirst, limit: limit + 1 };
    for await (const record of this.log.read([{ tags: [tag] }], range)) items.push(entryOf(record));
    const hasMore = items.splice(limit).length > 0;
    return { items, next: hasMore ? String(items.at(-1)?.position) : null };
  }
}

function entryOf(record: EventRecord): HistoryEntryView {
  const { position, type, recordedAt, occurredAt = recordedAt, metadata, event } = record;
  // Keyed hashes serve decisions, and mean nothing to a reader.
  const fields = Object.entries(event).filter(([name]) => !name.endsWith('Hash'));
  const actor = typeof metadata.actor === 'string' ? metadata.actor : null;
  return { position, type, occurredAt, recordedAt, actor, data: Object.fromEntries(fields) };
}
