import type { ServerResponse } from 'node:http';
import {
  applyDecorators,
  Body,
  Delete,
  Get,
  HttpCode,
  Param,
  Post,
  Query,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { Consumers } from '../../consumers/consumers.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import { type Page, PageParams } from '../http/paging.js';
import { untilClosed } from '../http/until-closed.js';
import { assertNoneFailing, reportsOf } from '../log/consumer-runs.js';
import { parkedPage } from '../log/parked-page.js';
import { AdminController } from './admin-controller.decorator.js';
import { ConsumerResponse, NamesBody, ParkedEventResponse, SkipBody } from './consumers.dto.js';

const NOT_FOUND = { 404: ['consumer_not_found'] };
const REFUSALS = { ...NOT_FOUND, 409: ['wrong_consumer_state'] };

function Steers(verb: string, summary: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ operationId: `${verb}Consumer`, summary }),
    ApiOkResponse({ type: ConsumerResponse }),
    ApiProblems(REFUSALS),
  );
}

function Runs(verb: string, summary: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ operationId: `${verb}Consumers`, summary }),
    ApiBody({ type: NamesBody, required: false }),
    ApiPage(ConsumerResponse),
    ApiProblems({ ...NOT_FOUND, 409: ['consumer_failed'] }),
  );
}

@AdminController('admin/consumers')
export class ConsumersController {
  constructor(private readonly consumers: Consumers) {}

  @Get()
  @ApiOperation({ operationId: 'listConsumers', summary: 'List every consumer' })
  @ApiPage(ConsumerResponse)
  async list(): Promise<Page<ConsumerResponse>> {
    return { items: await this.consumers.list(), next: null };
  }

  @Post('boot')
  @Runs('boot', 'Retry failed consumers, and bring all to the head')
  async boot(
    @Body(new InputPipe()) { names }: NamesBody,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<Page<ConsumerResponse>> {
    return {
      items: await this.consumers.boot(names ?? undefined, untilClosed(response)),
      next: null,
    };
  }

  @Post('run')
  @Runs('run', 'Run consumers up to the present head')
  async run(
    @Body(new InputPipe()) { names }: NamesBody,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<Page<ConsumerResponse>> {
    await this.consumers.catchUp(names ?? undefined, untilClosed(response));
    const items = await reportsOf(this.consumers, names ?? undefined);
    assertNoneFailing(items);
    return { items, next: null };
  }

  @Get(':name')
  @ApiOperation({ operationId: 'getConsumer', summary: 'Get a consumer by its name or id' })
  @ApiOkResponse({ type: ConsumerResponse })
  @ApiProblems(NOT_FOUND)
  get(@Param('name') name: string): Promise<ConsumerResponse> {
    return this.consumers.get(name);
  }

  @Get(':name/parked')
  @ApiOperation({ operationId: 'listParkedEvents', summary: "List a consumer's parked events" })
  @ApiPage(ParkedEventResponse)
  @ApiProblems(NOT_FOUND)
  parked(
    @Param('name') name: string,
    @Query(new InputPipe()) page: PageParams,
  ): Promise<Page<ParkedEventResponse>> {
    return parkedPage(this.consumers, name, page);
  }

  @Post(':name/pause')
  @Steers('pause', 'Stop a consumer')
  pause(@Param('name') name: string): Promise<ConsumerResponse> {
    return this.consumers.pause(name);
  }

  @Post(':name/resume')
  @Steers('resume', 'Let a paused consumer go on')
  resume(@Param('name') name: string): Promise<ConsumerResponse> {
    return this.consumers.resume(name);
  }

  @Post(':name/retry')
  @Steers('retry', 'Try its failed and parked events again')
  retry(@Param('name') name: string): Promise<ConsumerResponse> {
    return this.consumers.retry(name);
  }

  @Post(':name/skip')
  @Steers('skip', 'Give up a failed or parked event')
  @ApiBody({ type: SkipBody, required: false })
  skip(
    @Param('name') name: string,
    @Body(new InputPipe()) body: SkipBody,
  ): Promise<ConsumerResponse> {
    return this.consumers.skip(name, body.position);
  }

  @Post(':name/retire')
  @Steers('retire', 'Stop a projector for good, and run its tearDown')
  retire(@Param('name') name: string): Promise<ConsumerResponse> {
    return this.consumers.retire(name);
  }

  @Delete(':name')
  @HttpCode(204)
  @ApiOperation({
    operationId: 'removeConsumer',
    summary: 'Drop a detached consumer and its tables',
  })
  @ApiProblems(REFUSALS)
  remove(@Param('name') name: string): Promise<void> {
    return this.consumers.remove(name);
  }
}
