import { Body, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiAcceptedResponse, ApiBody, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import type { Page } from '../http/paging.js';
import { Replays } from '../replays/replays.js';
import { AdminController } from './admin-controller.decorator.js';
import { ProjectionResponse, RebuildBody } from './projections.dto.js';

const NOT_FOUND = { 404: ['consumer_not_found'] };

@AdminController('admin/projections')
export class ProjectionsController {
  constructor(private readonly replays: Replays) {}

  @Get()
  @ApiOperation({ operationId: 'listProjections', summary: 'List the projectors of this release' })
  @ApiPage(ProjectionResponse)
  async list(): Promise<Page<ProjectionResponse>> {
    const items: ProjectionResponse[] = [];
    for (const name of this.replays.projectors) items.push(await this.replays.of(name));
    return { items, next: null };
  }

  @Get(':name')
  @ApiOperation({
    operationId: 'getProjection',
    summary: 'Get its latest rebuild and verification',
  })
  @ApiOkResponse({ type: ProjectionResponse })
  @ApiProblems(NOT_FOUND)
  get(@Param('name') name: string): Promise<ProjectionResponse> {
    return this.replays.of(name);
  }

  @Post(':name/rebuild')
  @HttpCode(202)
  @ApiOperation({
    operationId: 'rebuildProjection',
    summary: 'Start or resume a rebuild',
    description: 'While one is running, another request starts nothing.',
  })
  @ApiBody({ type: RebuildBody, required: false })
  @ApiAcceptedResponse({ type: ProjectionResponse })
  @ApiProblems(NOT_FOUND)
  async rebuild(
    @Param('name') name: string,
    @Body(new InputPipe()) { restart, keepSkipped }: RebuildBody,
  ): Promise<ProjectionResponse> {
    await this.replays.start(name, 'rebuild', { restart, keepSkipped });
    return this.replays.of(name);
  }

  @Post(':name/verify')
  @HttpCode(202)
  @ApiOperation({ operationId: 'verifyProjection', summary: 'Start to compare it with the log' })
  @ApiAcceptedResponse({ type: ProjectionResponse })
  @ApiProblems(NOT_FOUND)
  async verify(@Param('name') name: string): Promise<ProjectionResponse> {
    await this.replays.start(name, 'verify');
    return this.replays.of(name);
  }
}
