import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
} from '../../platform/index.js';
import { EnrolmentDayView } from '../enrolment/enrolment-day.view.js';
import { ListDailyEnrolment } from '../enrolment/list-daily-enrolment.query.js';
import { HistoryEntryView } from '../timeline/history-entry.view.js';
import { ListCourseHistory } from '../timeline/list-course-history.query.js';
import { ListStudentHistory } from '../timeline/list-student-history.query.js';

@ApiTags('History')
@AuthorisedOnBus()
@Controller()
export class HistoryController {
  constructor(private readonly queries: QueryBus) {}

  @Get('courses/:courseId/enrolment')
  @ApiOperation({ operationId: 'listDailyEnrolment', summary: "List a course's enrolment by day" })
  @ApiPage(EnrolmentDayView)
  @ApiProblems({ 404: ['course_not_found'] })
  listDailyEnrolment(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<EnrolmentDayView>> {
    return this.queries.execute(new ListDailyEnrolment(courseId, page));
  }

  @Get('courses/:courseId/history')
  @ApiOperation({ operationId: 'listCourseHistory', summary: 'List what happened in a course' })
  @ApiPage(HistoryEntryView)
  @ApiProblems({ 404: ['course_not_found'] })
  listCourseHistory(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<HistoryEntryView>> {
    return this.queries.execute(new ListCourseHistory(courseId, page));
  }

  @Get('students/:studentId/history')
  @ApiOperation({ operationId: 'listStudentHistory', summary: 'List what happened to a student' })
  @ApiPage(HistoryEntryView)
  @ApiProblems({ 404: ['student_not_found'] })
  listStudentHistory(
    @Param('studentId') studentId: string,
    @Query() page: PageParams,
  ): Promise<Page<HistoryEntryView>> {
    return this.queries.execute(new ListStudentHistory(studentId, page));
  }
}
