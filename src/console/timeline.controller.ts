import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { currentContext } from '../event-sourcing/index.js';
import { HistoryEntryView, ListCourseHistory, ListStudentHistory } from '../history/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  PageParams,
  type Principal,
} from '../platform/index.js';
import { NamedView, Names } from './names.js';

const NEWEST_FIRST = { newestFirst: true };
const ACCOUNT = 'account:';

class TimelineEntryView extends HistoryEntryView {
  @ApiProperty({ type: NamedView, nullable: true }) student!: NamedView | null;
  @ApiProperty({ type: NamedView, nullable: true }) course!: NamedView | null;

  @ApiProperty({ type: String, nullable: true, description: "That of the course's term." })
  timeZone!: string | null;

  @ApiProperty({ type: String, nullable: true, description: "The actor's. Null for a student." })
  username!: string | null;
}

/** Histories as people read them: newest first, and with names beside the ids. */
@ApiTags('History')
@AuthorisedOnBus()
@Controller()
export class TimelineController {
  constructor(
    private readonly queries: QueryBus,
    private readonly names: Names,
  ) {}

  @Get('courses/:courseId/timeline')
  @ApiOperation({
    operationId: 'listCourseTimeline',
    summary: "List a course's history with names",
  })
  @ApiPage(TimelineEntryView)
  @ApiProblems({ 404: ['course_not_found'] })
  async ofCourse(
    @Param('courseId') courseId: string,
    @Query() page: PageParams,
  ): Promise<Page<TimelineEntryView>> {
    const query = new ListCourseHistory(courseId, page, NEWEST_FIRST);
    return this.withNames(await this.queries.execute(query), courseId);
  }

  @Get('students/:studentId/timeline')
  @ApiOperation({
    operationId: 'listStudentTimeline',
    summary: "List a student's history with names",
  })
  @ApiPage(TimelineEntryView)
  @ApiProblems({ 404: ['student_not_found'] })
  async ofStudent(
    @Param('studentId') studentId: string,
    @Query() page: PageParams,
  ): Promise<Page<TimelineEntryView>> {
    const query = new ListStudentHistory(studentId, page, NEWEST_FIRST);
    return this.withNames(await this.queries.execute(query));
  }

  private async withNames(
    { items, next }: Page<HistoryEntryView>,
    courseId?: string,
  ): Promise<Page<TimelineEntryView>> {
    const studentOf = ({ data }: HistoryEntryView): string[] => textsIn(data.studentId);
    const courseOf = ({ data }: HistoryEntryView): string[] =>
      textsIn(courseId ?? data.courseId ?? data.courseIds);
    const accountOf = ({ actor }: HistoryEntryView): string[] =>
      actor?.startsWith(ACCOUNT) ? [actor.slice(ACCOUNT.length)] : [];
    // A user name is half of a login, so students do not learn those of the staff.
    const { roles } = currentContext().principal as Principal;
    const isStaff = roles.includes('admin') || roles.includes('registrar');

    const students = await this.names.students(items.flatMap(studentOf));
    const courses = await this.names.courses(items.flatMap(courseOf));
    const usernames = await this.names.usernames(isStaff ? items.flatMap(accountOf) : []);
    const named = items.map((entry) => {
      const student = students.get(studentOf(entry)[0] ?? '');
      const course = courses.get(courseOf(entry)[0] ?? '');
      return {
        ...entry,
        student: student ? { id: student.studentId, name: student.name } : null,
        course: course ? { id: course.courseId, name: course.name } : null,
        timeZone: course?.timeZone ?? null,
        username: usernames.get(accountOf(entry)[0] ?? '') ?? null,
      };
    });
    return { items: named, next };
  }
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((one) => typeof one === 'string');
}
