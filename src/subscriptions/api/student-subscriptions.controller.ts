import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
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
import { RegisterCourses } from '../registration/register-courses.js';
import { ListStudentSubscriptions } from '../roster/list-student-subscriptions.query.js';
import { SubscriptionView } from '../roster/subscription.view.js';
import { SwapCourse } from '../swap-course/swap-course.command.js';
import { REFUSALS_OF_ADDING, RegistrationBody, SwapCourseBody } from './subscriptions.dto.js';

const REFUSALS = ['student_withdrawn', 'not_subscribed', 'drop_closed', ...REFUSALS_OF_ADDING];

@ApiTags('Subscriptions')
@AuthorisedOnBus()
@Controller('students/:studentId')
export class StudentSubscriptionsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('subscriptions')
  @ApiOperation({ operationId: 'listStudentSubscriptions', summary: "List a student's courses" })
  @ApiPage(SubscriptionView)
  @ApiProblems({ 404: ['student_not_found'] })
  list(
    @Param('studentId') studentId: string,
    @Query() page: PageParams,
  ): Promise<Page<SubscriptionView>> {
    return this.queries.execute(new ListStudentSubscriptions(studentId, page));
  }

  @Post('swaps')
  @HttpCode(200)
  @ApiOperation({ operationId: 'swapCourse', summary: 'Swap one course for another' })
  @ApiOkResponse({ type: WriteResponse, description: 'Swapped. A refusal leaves the old seat.' })
  @ApiProblems({
    404: ['student_not_found', 'course_not_found'],
    409: REFUSALS,
  })
  async swap(
    @Param('studentId') studentId: string,
    @Body() { fromCourseId, toCourseId }: SwapCourseBody,
  ): Promise<WriteResponse> {
    const command = new SwapCourse(studentId, fromCourseId, toCourseId);
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Post('registrations')
  @HttpCode(200)
  @ApiOperation({ operationId: 'registerCourses', summary: 'Add and drop several courses at once' })
  @ApiOkResponse({ type: WriteResponse, description: 'All is done. A refusal changes nothing.' })
  @ApiProblems({ 404: ['student_not_found', 'course_not_found'], 409: REFUSALS })
  async register(
    @Param('studentId') studentId: string,
    @Body() body: RegistrationBody,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new RegisterCourses(studentId, body));
    return { position };
  }
}
