import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { JsonContains, Repository } from 'typeorm';
import { DomainQuery } from '../../event-sourcing/index.js';
import { idsAfter, IsId, PagedQuery } from '../../fields/index.js';
import { type Page, pageOf, type PageParams } from '../../platform/index.js';
import { CourseDetailsRow } from './course-details.entity.js';
import { CourseViews } from './course-views.js';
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
    @InjectRepository(CourseDetailsRow) private readonly details: Repository<CourseDetailsRow>,
    private readonly views: CourseViews,
  ) {}

  async execute({ accountId, limit, after }: ListTaughtCourses): Promise<Page<CourseView>> {
    const taught = await this.details.find({
      where: { instructors: JsonContains([accountId]), courseId: idsAfter(after) },
      order: { courseId: 'ASC' },
      take: limit + 1,
    });
    const views = await this.views.ofRows(taught);
    return pageOf(views, limit, (course) => course.courseId);
  }
}
