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
import { ListCourseWaitlist } from '../places/list-course-waitlist.query.js';
import { ListStudentWaitlist } from '../places/list-student-waitlist.query.js';
import { WaitlistPlaceView } from '../places/waitlist-place.view.js';
import { JoinWaitlist } from '../waitlist/join-waitlist.command.js';
import { LeaveWaitlist } from '../waitlist/leave-waitlist.command.js';
import { JoinWaitlistBody } from './subscriptions.dto.js';

@ApiTags('Waitlists')
@AuthorisedOnBus()
@Controller()
export class WaitlistsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('courses/:courseId/waitlist')
  @ApiOperation({ operationId: 'joinWaitlist', summary: 'Join the waitlist of a full course' })
  @ApiCreatedResponse({ type: WriteResponse, description: 'The student is last in line.' })
  @ApiProblems({
    404: ['student_not_found', 'course_not_found'],
    409: [
      'student_withdrawn',
      'course_cancelled',
      'term_ended',
      'enrolment_closed',
      'already_subscribed',
      'student_on_hold',
      'already_waiting',
      'seats_available',
      'waitlist_full',
    ],
  })
  async join(
    @Param('courseId') courseId: string,
    @Body() { studentId }: JoinWaitlistBody,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new JoinWaitlist(studentId, courseId));
    return { position };
  }

  @Delete('courses/:courseId/waitlist/:studentId')
  @ApiOperation({ operationId: 'leaveWaitlist', summary: 'Leave a waitlist, or decline an offer' })
  @ApiOkResponse({ type: WriteResponse, description: 'The place is given up.' })
  @ApiProblems({ 404: ['student_not_found', 'course_not_found'], 409: ['not_waiting'] })
  async leave(
    @Param('courseId') courseId: string,
    @Param('studentId') studentId: string,
  ): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new LeaveWaitlist(studentId, courseId));
    return { position };
  }

  @Get('courses/:courseId/waitlist')
  @ApiOperation({ operationId: 'listCourseWaitlist', summary: "List a course's line, in order" })
  @ApiPage(WaitlistPlaceView)
  @ApiProblems({ 404: ['course_not_found'] })
  ofCourse(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<WaitlistPlaceView>> {
    return this.queries.execute(new ListCourseWaitlist(courseId, page));
  }

  @Get('students/:studentId/waitlist')
  @ApiOperation({ operationId: 'listStudentWaitlist', summary: "List a student's places in line" })
  @ApiPage(WaitlistPlaceView)
  @ApiProblems({ 404: ['student_not_found'] })
  ofStudent(
    @Param('studentId') studentId: string,
    @Query() page: PageParams,
  ): Promise<Page<WaitlistPlaceView>> {
    return this.queries.execute(new ListStudentWaitlist(studentId, page));
  }
}
