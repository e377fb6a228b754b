import { Body, Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiIfMatch, IfMatch, SearchParams } from '../../fields/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  WriteResponse,
} from '../../platform/index.js';
import { CancelCourse } from '../cancel-course/cancel-course.command.js';
import { CourseView } from '../catalogue/course.view.js';
import { GetCourse } from '../catalogue/get-course.query.js';
import { ListCourses } from '../catalogue/list-courses.query.js';
import { ChangeCourseCapacity } from '../change-course-capacity/change-course-capacity.command.js';
import { DefineCourse } from '../define-course/define-course.command.js';
import { ChangeCourseCapacityBody, DefineCourseBody, DefineCourseResponse } from './courses.dto.js';

const EXAMPLE = { courseId: 'maths', name: 'Mathematics', capacity: 30 };

@ApiTags('Courses')
@AuthorisedOnBus()
@Controller('courses')
export class CoursesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @ApiOperation({ operationId: 'defineCourse', summary: 'Define a course' })
  // Left to itself, Swagger UI fills in a window that opens and closes at this very moment.
  @ApiBody({ type: DefineCourseBody, examples: { course: { value: EXAMPLE } } })
  @ApiCreatedResponse({ type: DefineCourseResponse, description: 'The course is defined.' })
  @ApiProblems({ 409: ['course_exists'] })
  async define(@Body() body: DefineCourseBody): Promise<DefineCourseResponse> {
    const command = new DefineCourse(body.courseId, body.name, body.capacity, body.term, body);
    const { courseId, position } = await this.commands.execute(command);
    return { courseId, position };
  }

  @Get()
  @ApiOperation({ operationId: 'listCourses', summary: 'List or search courses, by id' })
  @ApiPage(CourseView)
  list(@Query() params: SearchParams): Promise<Page<CourseView>> {
    return this.queries.execute(new ListCourses(params));
  }

  @Get(':courseId')
  @ApiOperation({ operationId: 'getCourse', summary: 'Get a course' })
  @ApiOkResponse({ type: CourseView, description: 'The course.' })
  @ApiProblems({ 404: ['course_not_found'] })
  async get(
    @Param('courseId') courseId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<CourseView> {
    const course = await this.queries.execute(new GetCourse(courseId));
    response.setHeader('ETag', course.etag);
    return course;
  }

  @Post(':courseId/capacity')
  @HttpCode(200)
  @ApiOperation({ operationId: 'changeCourseCapacity', summary: "Change a course's capacity" })
  @ApiOkResponse({ type: WriteResponse, description: 'Changed. Nobody lost a seat.' })
  @ApiProblems({
    404: ['course_not_found'],
    409: ['course_cancelled', 'capacity_unchanged'],
    412: ['precondition_failed'],
  })
  @ApiIfMatch()
  async changeCapacity(
    @Param('courseId') courseId: string,
    @Body() { capacity }: ChangeCourseCapacityBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    const command = new ChangeCourseCapacity(courseId, capacity, ifMatch);
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Post(':courseId/cancellation')
  @HttpCode(200)
  @ApiOperation({ operationId: 'cancelCourse', summary: 'Cancel a course, for good' })
  @ApiOkResponse({
    type: WriteResponse,
    description: 'Cancelled. Seats and waitlist places are released in the background.',
  })
  @ApiProblems({ 404: ['course_not_found'], 409: ['course_cancelled', 'term_ended'] })
  async cancel(@Param('courseId') courseId: string): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new CancelCourse(courseId));
    return { position };
  }
}
