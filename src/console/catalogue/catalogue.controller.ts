import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { GetCourse, ListCourses } from '../../courses/index.js';
import { SearchParams } from '../../fields/index.js';
import { ApiPage, ApiProblems, AuthorisedOnBus, type Page } from '../../platform/index.js';
import { GetCourseSeats, GetSeatsOfCourses } from '../../subscriptions/index.js';
import { joined } from '../joined.js';
import { CatalogueEntryView } from './catalogue-entry.view.js';

@ApiTags('Courses')
@AuthorisedOnBus()
@Controller('catalogue')
export class CatalogueController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({
    operationId: 'listCatalogue',
    summary: 'List or search courses with their seats',
  })
  @ApiPage(CatalogueEntryView)
  async list(@Query() params: SearchParams): Promise<Page<CatalogueEntryView>> {
    const { items, next } = await this.queries.execute(new ListCourses(params));
    const pairs = await joined(this.queries, items, GetSeatsOfCourses, (row) => row.courseId);
    return { items: pairs.map(([course, seats]) => ({ ...course, seats })), next };
  }

  @Get(':courseId')
  @ApiOperation({ operationId: 'getCatalogueEntry', summary: 'Get a course with its seats' })
  @ApiOkResponse({ type: CatalogueEntryView, description: 'The course.' })
  @ApiProblems({ 404: ['course_not_found'] })
  async get(@Param('courseId') courseId: string): Promise<CatalogueEntryView> {
    const course = await this.queries.execute(new GetCourse(courseId));
    return { ...course, seats: await this.queries.execute(new GetCourseSeats(courseId)) };
  }
}
