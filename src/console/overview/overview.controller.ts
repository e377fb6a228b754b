import { Controller, Get, Param } from '@nestjs/common';
import { type Query, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type CourseView, GetCourses } from '../../courses/index.js';
import { everyPage } from '../../fields/index.js';
import { ApiProblems, AuthorisedOnBus, type Page, type PageParams } from '../../platform/index.js';
import { ListHolds } from '../../students/index.js';
import {
  ListStudentSubscriptions,
  ListStudentTerms,
  ListStudentWaitlist,
} from '../../subscriptions/index.js';
import { joined } from '../joined.js';
import { OverviewView } from './overview.view.js';

@ApiTags('Subscriptions')
@AuthorisedOnBus()
@Controller('students/:studentId/overview')
export class OverviewController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({
    operationId: 'getStudentOverview',
    summary: "Get a student's seats, places in line, holds and terms",
  })
  @ApiOkResponse({ type: OverviewView, description: 'Each with its course.' })
  @ApiProblems({ 404: ['student_not_found'] })
  async get(@Param('studentId') studentId: string): Promise<OverviewView> {
    const places = await this.withCourses((page) => new ListStudentWaitlist(studentId, page));
    const seats = await this.withCourses((page) => new ListStudentSubscriptions(studentId, page));
    return {
      studentId,
      courses: seats.map(([, course]) => course),
      waitlist: places.map(([place, course]) => ({ ...place, course })),
      holds: await this.all((page) => new ListHolds(studentId, page)),
      terms: await this.all((page) => new ListStudentTerms(studentId, page)),
    };
  }

  private async all<Row>(list: (page: PageParams) => Query<Page<Row>>): Promise<Row[]> {
    const all: Row[] = [];
    for await (const rows of everyPage((page) => this.queries.execute(list(page))))
      all.push(...rows);
    return all;
  }

  private async withCourses<Row extends { courseId: string }>(
    list: (page: PageParams) => Query<Page<Row>>,
  ): Promise<[Row, CourseView][]> {
    const pairs: [Row, CourseView][] = [];
    for await (const rows of everyPage((page) => this.queries.execute(list(page)))) {
      pairs.push(...(await joined(this.queries, rows, GetCourses, (row) => row.courseId)));
    }
    return pairs;
  }
}
