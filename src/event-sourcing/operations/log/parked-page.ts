import type { ParkedEvent } from '../../consumers/consumer-reports.js';
import type { Consumers } from '../../consumers/consumers.js';
import type { Page, PageParams } from '../http/paging.js';
import { positionOf } from './event-filter.js';

export async function parkedPage(
  consumers: Consumers,
  name: string,
  { after, limit }: PageParams,
): Promise<Page<ParkedEvent>> {
  const items = await consumers.parked(name, { after: positionOf(after), limit: limit + 1 });
  const hasMore = items.splice(limit).length > 0;
  return { items, next: hasMore ? String(items.at(-1)?.position) : null };
}
