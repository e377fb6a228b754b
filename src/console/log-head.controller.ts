import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { EventReader } from '../event-sourcing/index.js';
import { OpenTo, ROLES } from '../platform/index.js';

class LogHeadView {
  @ApiProperty({ type: 'integer' }) position!: number;
}

/** Lets a page ask cheaply whether anything has changed. */
@ApiTags('History')
@OpenTo(...ROLES)
@Controller('log/head')
export class LogHeadController {
  constructor(private readonly log: EventReader) {}

  @Get()
  @ApiOperation({ operationId: 'getLogHead', summary: 'Get the position of the last event' })
  @ApiOkResponse({ type: LogHeadView, description: 'It grows with every change.' })
  async get(): Promise<LogHeadView> {
    return { position: await this.log.head() };
  }
}
