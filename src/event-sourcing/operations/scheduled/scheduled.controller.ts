import { Delete, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { ScheduledCommands } from '../../scheduling/scheduled-commands.js';
import { AdminController } from '../admin/admin-controller.decorator.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import type { Page } from '../http/paging.js';
import { scheduledPage, ScheduledParams } from './scheduled-page.js';
import { RetriedResponse, ScheduledCommandResponse } from './scheduled.dto.js';

const REFUSALS = { 404: ['scheduled_command_not_found'], 409: ['wrong_scheduled_command_state'] };

@AdminController('admin/scheduled')
export class ScheduledController {
  constructor(private readonly scheduled: ScheduledCommands) {}

  @Get()
  @ApiOperation({ operationId: 'listScheduledCommands', summary: 'List stored commands' })
  @ApiPage(ScheduledCommandResponse)
  list(@Query(new InputPipe()) params: ScheduledParams): Promise<Page<ScheduledCommandResponse>> {
    return scheduledPage(this.scheduled, params);
  }

  @Post('retry')
  @HttpCode(200)
  @ApiOperation({ operationId: 'retryFailedCommands', summary: 'Retry every failed command' })
  @ApiOkResponse({ type: RetriedResponse })
  async retryFailed(): Promise<RetriedResponse> {
    return { retried: await this.scheduled.retryFailed() };
  }

  @Post(':id/retry')
  @HttpCode(200)
  @ApiOperation({ operationId: 'retryScheduledCommand', summary: 'Retry a failed command' })
  @ApiOkResponse({ type: ScheduledCommandResponse })
  @ApiProblems(REFUSALS)
  retry(@Param('id') id: string): Promise<ScheduledCommandResponse> {
    return this.scheduled.retry(id);
  }

  @Delete(':id')
  @ApiOperation({ operationId: 'cancelScheduledCommand', summary: 'Cancel a stored command' })
  @ApiOkResponse({ type: ScheduledCommandResponse })
  @ApiProblems(REFUSALS)
  cancel(@Param('id') id: string): Promise<ScheduledCommandResponse> {
    return this.scheduled.cancel(id);
  }
}
