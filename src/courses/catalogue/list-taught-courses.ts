import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, JsonContains, Repository } from 'typeorm';
import { DomainQuery } from '../../event-sourcing/index.js';
import { idsAfter, IsId, PagedQuery } from '../../fields/index.js';
import { type Page, pageOf, type PageParams } from '../../platform/index.js';
import { CourseDetailsRow } from './course-details.entity.js';
import { CourseViews } from './course-views.js';
import { Course } from './course.entity.js';
import type { CourseView } from './course.view.js';

/** The courses that name an account among their `instructors`. */
@DomainQuery('list-taught-courses')
export class ListTaughtCourses extends PagedQuery<CourseView> {
  @IsId() readonly accountId: string;

  constructor(accountId: string, page: PageParams) {
    super(page);
    this.accountId = accountId;
  }
}

@QueryHandler(ListTaughtCourses)
export class ListTaughtCoursesHandler implements IQueryHandler<ListTaughtCourses> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    @InjectRepository(CourseDetailsRow) private readonly details: Repository<CourseDetailsRow>,
    private readonly views: CourseViews,
  ) {}

  async execute({ accountId, limit, after }: ListTaughtCourses): Promise<Page<CourseView>> {
    const order = { courseId: 'ASC' } as const;
    const taught = await this.details.find({
      where: { instructors: JsonContains([accountId]), courseId: idsAfter(after) },
      order,
      take: limit + 1,
    });
    const courseId = In(taught.map((row) => row.courseId));
    const views = await this.views.of(await this.courses.find({ where: { courseId }, order }));
    return pageOf(views, limit, (course) => course.courseId);
  }
}
