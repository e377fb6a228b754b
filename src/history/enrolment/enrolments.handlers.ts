import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { type CourseView, GetCourse, GetTerm, ListCourses } from '../../courses/index.js';
import { EventReader, runInContext, SYSTEM } from '../../event-sourcing/index.js';
import { everyPage, LARGEST_PAGE } from '../../fields/index.js';
import { decodeCursor, type Page, pageOf, type PageParams } from '../../platform/index.js';
import { GetStudents, type StudentView } from '../../students/index.js';
import { enrolmentsCsv } from './enrolment-formats.js';
import { EnrolmentLog, type EnrolmentView, inByteOrder } from './enrolment-log.js';
import { ExportTermEnrolments, GetPastRoster, ListTermEnrolments } from './enrolments.queries.js';

/** Reads one course after another, until the page is full. */
@QueryHandler(ListTermEnrolments)
export class ListTermEnrolmentsHandler implements IQueryHandler<ListTermEnrolments> {
  constructor(
    private readonly queries: QueryBus,
    private readonly seats: EnrolmentLog,
  ) {}

  async execute({ termId, asOf, limit, after }: ListTermEnrolments): Promise<Page<EnrolmentView>> {
    const { timeZone: zone } = await this.queries.execute(new GetTerm(termId));
    const [lastCourse, lastStudent] = after ? decodeCursor(after, 2) : ['', ''];
    let rows: EnrolmentView[] = [];
    for (const { courseId } of await coursesOf(this.queries, termId)) {
      if (inByteOrder(courseId, lastCourse) < 0) continue;
      const from = courseId === lastCourse ? lastStudent : '';
      const all = await this.seats.enrolments(courseId, { asOf, zone });
      rows = rows.concat(all.filter(({ studentId }) => inByteOrder(studentId, from) > 0));
      if (rows.length > limit) break;
    }
    return pageOf(rows, limit, ({ courseId, studentId }) => [courseId, studentId]);
  }
}

/** Builds the file whole: one that a failure had cut short would look complete. */
@QueryHandler(ExportTermEnrolments)
export class ExportTermEnrolmentsHandler implements IQueryHandler<ExportTermEnrolments> {
  constructor(
    private readonly queries: QueryBus,
    private readonly seats: EnrolmentLog,
    private readonly log: EventReader,
  ) {}

  async execute({ termId, asOf, format }: ExportTermEnrolments): Promise<string> {
    const { timeZone: zone } = await this.queries.execute(new GetTerm(termId));
    const moment = { asOf, zone, before: (await this.log.head()) + 1 };
    // An import takes rows one by one, so a lab must come before the lecture that requires it.
    const courses = (await coursesOf(this.queries, termId)).sort(
      (one, other) => Number(one.requires !== null) - Number(other.requires !== null),
    );
    const lists = [];
    for (const { courseId } of courses) lists.push(await this.seats.enrolments(courseId, moment));
    return enrolmentsCsv(lists.flat(), format);
  }
}

/** A course with no defined term has the days of UTC. */
@QueryHandler(GetPastRoster)
export class GetPastRosterHandler implements IQueryHandler<GetPastRoster> {
  constructor(
    private readonly queries: QueryBus,
    private readonly seats: EnrolmentLog,
  ) {}

  async execute({ courseId, asOf }: GetPastRoster): Promise<StudentView[]> {
    const { timeZone } = await this.queries.execute(new GetCourse(courseId));
    const all = await this.seats.enrolments(courseId, { asOf, zone: timeZone ?? 'UTC' });
    const ids = all.filter(({ status }) => status === 'enrolled').map(({ studentId }) => studentId);
    const students = [];
    for (let at = 0; at < ids.length; at += LARGEST_PAGE) {
      const query = new GetStudents(ids.slice(at, at + LARGEST_PAGE));
      // The course's instructor may see this roster, but not look up a student who has since left.
      const some = await runInContext({ principal: SYSTEM }, () => this.queries.execute(query));
      students.push(...some.filter((student) => student !== null));
    }
    return students;
  }
}

async function coursesOf(queries: QueryBus, term: string): Promise<CourseView[]> {
  const read = (page: PageParams): Promise<Page<CourseView>> =>
    queries.execute(new ListCourses({ ...page, term }));
  const courses = [];
  for await (const some of everyPage(read)) courses.push(...some);
  return courses;
}
