import { Body, Controller, Get, Param, Patch, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiIfMatch, IfMatch } from '../../fields/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
  WriteResponse,
} from '../../platform/index.js';
import { SetAllowance } from '../allowances/set-allowance.js';
import { StudentTermView } from '../allowances/student-term.view.js';
import { GetStudentTerm, ListStudentTerms } from '../allowances/student-terms.js';
import { AllowanceBody } from './subscriptions.dto.js';

@ApiTags('Terms')
@AuthorisedOnBus()
@Controller()
export class StudentTermsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put('terms/:termId/students/:studentId')
  @ApiOperation({
    operationId: 'setAllowance',
    summary: "Set a student's own opening time and limit",
  })
  @ApiOkResponse({ type: WriteResponse, description: 'Set. What was left out is removed.' })
  @ApiProblems({ 404: ['term_not_found', 'student_not_found'], 412: ['precondition_failed'] })
  @ApiIfMatch()
  set(
    @Param('termId') termId: string,
    @Param('studentId') studentId: string,
    @Body() { opensAt = null, maxCredits = null }: AllowanceBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    return this.change(termId, studentId, { opensAt, maxCredits }, ifMatch);
  }

  @Patch('terms/:termId/students/:studentId')
  @ApiOperation({
    operationId: 'changeAllowance',
    summary: "Change a student's own opening time or limit",
  })
  @ApiOkResponse({ type: WriteResponse, description: 'Changed. What was left out stays.' })
  @ApiProblems({ 404: ['term_not_found', 'student_not_found'], 412: ['precondition_failed'] })
  @ApiIfMatch()
  async change(
    @Param('termId') termId: string,
    @Param('studentId') studentId: string,
    @Body() body: AllowanceBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    const command = new SetAllowance(termId, studentId, body, ifMatch);
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Get('terms/:termId/students/:studentId')
  @ApiOperation({ operationId: 'getStudentTerm', summary: 'Get where a student stands in a term' })
  @ApiOkResponse({ type: StudentTermView, description: 'With the term and its deadlines.' })
  @ApiProblems({ 404: ['term_not_found', 'student_not_found'] })
  async get(
    @Param('termId') termId: string,
    @Param('studentId') studentId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StudentTermView> {
    const view = await this.queries.execute(new GetStudentTerm(termId, studentId));
    response.setHeader('ETag', view.etag);
    return view;
  }

  @Get('students/:studentId/terms')
  @ApiOperation({
    operationId: 'listStudentTerms',
    summary: 'List where a student stands in each term',
  })
  @ApiPage(StudentTermView)
  @ApiProblems({ 404: ['student_not_found'] })
  list(
    @Param('studentId') studentId: string,
    @Query() page: PageParams,
  ): Promise<Page<StudentTermView>> {
    return this.queries.execute(new ListStudentTerms(studentId, page));
  }
}
