import { Controller, Get, Query, UseFilters, UseGuards } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { invalid } from '../../errors/refusals.js';
import { EventStore } from '../../store/event-store.js';
import { ApiPage } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import type { Page } from '../http/paging.js';
import { ProblemFilter } from '../http/problem.filter.js';
import { AdminApiGuard } from './admin-api.guard.js';
import { EventFilterParams, StoredEventResponse } from './events.dto.js';

@ApiTags('admin')
@Controller('admin/events')
@UseGuards(AdminApiGuard)
@UseFilters(ProblemFilter)
export class EventsController {
  constructor(private readonly store: EventStore) {}

  @Get()
  @ApiOperation({ operationId: 'listEvents', summary: 'Read the event log' })
  @ApiPage(StoredEventResponse)
  async listEvents(
    @Query(new InputPipe()) params: EventFilterParams,
  ): Promise<Page<StoredEventResponse>> {
    const { type, tag, correlationId, limit } = params;
    const from = positionOf(params.after);
    const range = params.order === 'desc' ? { backwards: true, before: from } : { after: from };
    const metadata = correlationId === undefined ? undefined : { correlationId };
    const query = type || tag || metadata ? [{ types: type, tags: tag, metadata }] : [];

    const items: StoredEventResponse[] = [];
    for await (const event of this.store.readStored(query, { ...range, limit: limit + 1 })) {
      items.push(event);
    }
    const hasMore = items.splice(limit).length > 0;
    return { items, next: hasMore ? String(items.at(-1)?.position) : null };
  }
}

// The cursor is a plain position, so that a reader can go on from any event that it has seen.
function positionOf(after: string | undefined): number | undefined {
  if (after === undefined) return undefined;
  if (/^\d{1,15}$/.test(after)) return Number(after);
  throw invalid('after', 'after must be a position in the log');
}
