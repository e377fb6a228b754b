import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { ApiPage, AuthorisedOnBus, type Page, PageParams } from '../../platform/index.js';
import { CourseView } from '../catalogue/course.view.js';
import { ListTaughtCourses } from '../catalogue/list-taught-courses.js';

@ApiTags('Courses')
@AuthorisedOnBus()
@Controller('instructors/:accountId/courses')
export class InstructorsController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ApiOperation({ operationId: 'listTaughtCourses', summary: "List an instructor's courses" })
  @ApiPage(CourseView)
  list(
    @Param('accountId') accountId: string,
    @Query() page: PageParams,
  ): Promise<Page<CourseView>> {
    return this.queries.execute(new ListTaughtCourses(accountId, page));
  }
}
