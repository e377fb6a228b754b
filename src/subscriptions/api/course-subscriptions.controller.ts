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
import { ListCourseSubscriptions } from '../roster/list-course-subscriptions.query.js';
import { SubscriptionView } from '../roster/subscription.view.js';
import { GetCourseSeats } from '../seats/get-course-seats.query.js';
import { SeatsView } from '../seats/seats.view.js';
import { subscription } from '../subscribe-student/subscribe-student.command.js';
import { UnsubscribeStudent } from '../unsubscribe-student/unsubscribe-student.command.js';
import { REFUSALS_OF_ADDING, SubscribeStudentBody } from './subscriptions.dto.js';

@ApiTags('Subscriptions')
@AuthorisedOnBus()
@Controller('courses/:courseId')
export class CourseSubscriptionsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('subscriptions')
  @ApiOperation({
    operationId: 'subscribeStudent',
    summary: 'Subscribe a student to a course, or accept an offer',
  })
  @ApiCreatedResponse({ type: WriteResponse, description: 'The student has a seat.' })
  @ApiProblems({
    404: ['student_not_found', 'course_not_found'],
    409: ['student_withdrawn', ...REFUSALS_OF_ADDING],
  })
  async subscribe(
    @Param('courseId') courseId: string,
    @Body() body: SubscribeStudentBody,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(subscription(body.studentId, courseId, body));
    return { position };
  }

  @Delete('subscriptions/:studentId')
  @ApiOperation({ operationId: 'unsubscribeStudent', summary: 'Unsubscribe a student' })
  @ApiOkResponse({ type: WriteResponse, description: 'The seat is given up.' })
  @ApiProblems({
    404: ['student_not_found', 'course_not_found'],
    409: ['not_subscribed', 'term_ended', 'drop_closed', 'section_required'],
  })
  async unsubscribe(
    @Param('courseId') courseId: string,
    @Param('studentId') studentId: string,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new UnsubscribeStudent(studentId, courseId));
    return { position };
  }

  @Get('subscriptions')
  @ApiOperation({ operationId: 'listCourseSubscriptions', summary: "List a course's students" })
  @ApiPage(SubscriptionView)
  @ApiProblems({ 404: ['course_not_found'] })
  list(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<SubscriptionView>> {
    return this.queries.execute(new ListCourseSubscriptions(courseId, page));
  }

  @Get('seats')
  @ApiOperation({ operationId: 'getCourseSeats', summary: "Count a course's seats" })
  @ApiOkResponse({ type: SeatsView, description: 'The counts.' })
  @ApiProblems({ 404: ['course_not_found'] })
  seats(@Param('courseId') courseId: string): Promise<SeatsView> {
    return this.queries.execute(new GetCourseSeats(courseId));
  }
}
