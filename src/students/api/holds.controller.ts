import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
  WriteResponse,
} from '../../platform/index.js';
import { LiftHold } from '../holds/lift-hold.js';
import { HoldView, ListHolds } from '../holds/list-holds.js';
import { PlaceHold } from '../holds/place-hold.js';
import { PlaceHoldBody, PlaceHoldResponse } from './students.dto.js';

@ApiTags('Students')
@AuthorisedOnBus()
@Controller('students/:studentId/holds')
export class HoldsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @ApiOperation({ operationId: 'placeHold', summary: 'Stop a student from adding courses' })
  @ApiCreatedResponse({ type: PlaceHoldResponse, description: 'The student is on hold.' })
  @ApiProblems({
    404: ['student_not_found'],
    409: ['hold_exists', 'hold_limit', 'student_withdrawn'],
  })
  async place(
    @Param('studentId') studentId: string,
    @Body() body: PlaceHoldBody,
  ): Promise<PlaceHoldResponse> {
    const command = new PlaceHold(studentId, body.holdId, body.reason);
    const { holdId, position } = await this.commands.execute(command);
    return { holdId, position };
  }

  @Get()
  @ApiOperation({ operationId: 'listHolds', summary: "List a student's holds" })
  @ApiPage(HoldView)
  @ApiProblems({ 404: ['student_not_found'] })
  list(@Param('studentId') studentId: string, @Query() page: PageParams): Promise<Page<HoldView>> {
    return this.queries.execute(new ListHolds(studentId, page));
  }

  @Delete(':holdId')
  @ApiOperation({ operationId: 'liftHold', summary: 'Lift a hold' })
  @ApiOkResponse({ type: WriteResponse, description: 'The hold is lifted.' })
  @ApiProblems({ 404: ['student_not_found', 'hold_not_found'] })
  async lift(
    @Param('studentId') studentId: string,
    @Param('holdId') holdId: string,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new LiftHold(studentId, holdId));
    return { position };
  }
}
