import type { ServerResponse } from 'node:http';
import { Get, Param, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { EventReader } from '../../store/reads/event-reader.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import { type Page, PageParams } from '../http/paging.js';
import { rawOf } from '../http/raw.js';
import { EventFilter } from '../log/event-filter.js';
import { LogBrowser } from '../log/log-browser.js';
import { LogIndex } from '../log/log-index.js';
import { EventPageParams, TagParams, TailParams } from '../log/log-params.js';
import { AdminController } from './admin-controller.decorator.js';
import {
  CountResponse,
  EventTypeResponse,
  StoredEventResponse,
  TagResponse,
} from './events.dto.js';

type Events = Promise<Page<StoredEventResponse>>;

const NOT_FOUND = { 404: ['event_not_found'] };

@AdminController('admin/events')
export class EventsController {
  constructor(
    private readonly browser: LogBrowser,
    private readonly index: LogIndex,
    private readonly reader: EventReader,
  ) {}

  @Get()
  @ApiOperation({ operationId: 'listEvents', summary: 'Read the event log' })
  @ApiPage(StoredEventResponse)
  list(@Query(new InputPipe()) params: EventPageParams): Events {
    return this.browser.list(params);
  }

  @Get('count')
  @ApiOperation({ operationId: 'countEvents', summary: 'Count events' })
  @ApiOkResponse({ type: CountResponse })
  async count(@Query(new InputPipe()) filter: EventFilter): Promise<CountResponse> {
    return { count: await this.browser.count(filter) };
  }

  @Get('tail')
  @ApiOperation({ operationId: 'tailEvents', summary: 'Wait for the next events' })
  @ApiPage(StoredEventResponse)
  tail(
    @Query(new InputPipe()) params: TailParams,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Events {
    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(), params.waitSeconds * 1000);
    rawOf(response).once('close', () => stop.abort());
    return this.browser.tail(params, stop.signal).finally(() => clearTimeout(timer));
  }

  @Get('tags')
  @ApiOperation({ operationId: 'listTags', summary: 'List tags and their numbers of events' })
  @ApiPage(TagResponse)
  tags(@Query(new InputPipe()) params: TagParams): Promise<Page<TagResponse>> {
    return this.index.tags(params);
  }

  @Get('types')
  @ApiOperation({ operationId: 'listEventTypes', summary: 'List the types in the log' })
  @ApiPage(EventTypeResponse)
  async types(): Promise<Page<EventTypeResponse>> {
    return { items: (await this.reader.types()).map((type) => ({ type })), next: null };
  }

  @Get(':event')
  @ApiOperation({ operationId: 'getEvent', summary: 'Get an event by its position or id' })
  @ApiOkResponse({ type: StoredEventResponse })
  @ApiProblems(NOT_FOUND)
  get(@Param('event') event: string): Promise<StoredEventResponse> {
    return this.browser.get(event);
  }

  @Get(':event/causes')
  @ApiOperation({ operationId: 'listEventCauses', summary: 'List what led to it, nearest first' })
  @ApiPage(StoredEventResponse)
  @ApiProblems(NOT_FOUND)
  async causes(@Param('event') event: string): Events {
    return { items: await this.browser.causesOf(await this.browser.get(event)), next: null };
  }

  @Get(':event/effects')
  @ApiOperation({ operationId: 'listEventEffects', summary: 'List the events that it caused' })
  @ApiPage(StoredEventResponse)
  @ApiProblems(NOT_FOUND)
  async effects(@Param('event') event: string, @Query(new InputPipe()) page: PageParams): Events {
    return this.browser.effectsOf(await this.browser.get(event), page);
  }
}
