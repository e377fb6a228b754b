import { Controller, Get, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { AuthorisedOnBus } from '../../platform/index.js';
import { GetOpeningDay, OpeningDayView } from '../opening-day/get-opening-day.js';
import { OpeningDayParams } from './subscriptions.dto.js';

@ApiTags('Subscriptions')
@AuthorisedOnBus()
@Controller('opening-day')
export class OpeningDayController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({ operationId: 'getOpeningDay', summary: 'Watch how registration is going' })
  @ApiOkResponse({ type: OpeningDayView, description: 'The pace, the refusals and the top ten.' })
  get(@Query() { term }: OpeningDayParams): Promise<OpeningDayView> {
    return this.queries.execute(new GetOpeningDay(term));
  }
}
