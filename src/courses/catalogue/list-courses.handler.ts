import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { searchPage } from '../../fields/index.js';
import type { Page } from '../../platform/index.js';
import { ListCourses } from './list-courses.query.js';
import { Course } from './course.entity.js';
import type { CourseView } from './course.view.js';
import { CourseViews } from './course-views.js';

@QueryHandler(ListCourses)
export class ListCoursesHandler implements IQueryHandler<ListCourses> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly views: CourseViews,
  ) {}

  async execute(query: ListCourses): Promise<Page<CourseView>> {
    const where = query.term === undefined ? {} : { term: query.term };
    const { items, next } = await searchPage(this.courses, { id: 'courseId', where }, query);
    return { items: await this.views.ofRows(items), next };
  }
}
