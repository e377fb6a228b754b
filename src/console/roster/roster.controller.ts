import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { everyPage } from '../../fields/index.js';
import { GetPastRoster } from '../../history/index.js';
import { BYTE_ORDER_MARK, csvLine } from '../../imports/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
} from '../../platform/index.js';
import { GetStudents, StudentView } from '../../students/index.js';
import { ListCourseSubscriptions, ListCourseWaitlist } from '../../subscriptions/index.js';
import { joined } from '../joined.js';
import { WaitingStudentView } from './waiting-student.view.js';

@ApiTags('Subscriptions')
@AuthorisedOnBus()
@ApiProblems({ 404: ['course_not_found'] })
@Controller('courses/:courseId')
export class RosterController {
  constructor(private readonly queries: QueryBus) {}

  @Get('roster')
  @ApiOperation({ operationId: 'listRoster', summary: "List a course's students with their names" })
  @ApiPage(StudentView)
  async list(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<StudentView>> {
    const { items, next } = await this.queries.execute(new ListCourseSubscriptions(courseId, page));
    const pairs = await joined(this.queries, items, GetStudents, (row) => row.studentId);
    return { items: pairs.map(([, student]) => student), next };
  }

  @Get('roster.csv')
  @ApiOperation({ operationId: 'downloadRoster', summary: "Download a course's students" })
  @ApiOkResponse({
    description: 'The columns student_id, name, email and course_id. No cell is a formula.',
    content: { 'text/csv': { schema: { type: 'string' } } },
  })
  @ApiQuery({
    name: 'asOf',
    required: false,
    type: String,
    description: "A time with its offset, or a date for the end of that day in the term's zone.",
  })
  async download(
    @Param('courseId') courseId: string,
    @Res({ passthrough: true }) response: Response,
    @Query('asOf') asOf?: string,
  ): Promise<string> {
    // Built whole before it is sent: a roster cut short by a failure would look complete.
    let csv = BYTE_ORDER_MARK + csvLine(['student_id', 'name', 'email', 'course_id']);
    const pages =
      asOf === undefined
        ? everyPage((page) => this.list(courseId, page))
        : [await this.queries.execute(new GetPastRoster(courseId, asOf))];
    for await (const students of pages) {
      for (const { studentId, name, email } of students) {
        csv += csvLine([studentId, name, email ?? '', courseId]);
      }
    }
    response.attachment(`roster-${courseId.replace(/[^\w.-]/g, '_')}.csv`);
    return csv;
  }

  @Get('roster/waitlist')
  @ApiOperation({ operationId: 'listRosterWaitlist', summary: "List a course's line with names" })
  @ApiPage(WaitingStudentView)
  async waitlist(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<WaitingStudentView>> {
    const { items, next } = await this.queries.execute(new ListCourseWaitlist(courseId, page));
    const pairs = await joined(this.queries, items, GetStudents, (row) => row.studentId);
    return { items: pairs.map(([place, student]) => ({ ...place, student })), next };
  }
}
