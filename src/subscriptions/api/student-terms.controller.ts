import { Body, Controller, Get, Param, Put, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
  WriteResponse,
} from '../../platform/index.js';
import { SetAllowance } from '../allowances/set-allowance.js';
import { GetStudentTerm, ListStudentTerms, StudentTermView } from '../allowances/student-terms.js';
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
  @ApiProblems({ 404: ['term_not_found', 'student_not_found'] })
  async set(
    @Param('termId') termId: string,
    @Param('studentId') studentId: string,
    @Body() { opensAt = null, maxCredits = null }: AllowanceBody,
  ): Promise<WriteResponse> {
    const command = new SetAllowance(termId, studentId, { opensAt, maxCredits });
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Get('terms/:termId/students/:studentId')
  @ApiOperation({ operationId: 'getStudentTerm', summary: 'Get where a student stands in a term' })
  @ApiOkResponse({ type: StudentTermView, description: 'With the term and its deadlines.' })
  @ApiProblems({ 404: ['term_not_found', 'student_not_found'] })
  get(
    @Param('termId') termId: string,
    @Param('studentId') studentId: string,
  ): Promise<StudentTermView> {
    return this.queries.execute(new GetStudentTerm(termId, studentId));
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
