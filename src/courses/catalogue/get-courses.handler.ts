import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { inOrderOf } from '../../fields/index.js';
import { GetCourses } from './get-courses.query.js';
import type { CourseView } from './course.view.js';
import { CourseViews } from './course-views.js';

@QueryHandler(GetCourses)
export class GetCoursesHandler implements IQueryHandler<GetCourses> {
  constructor(private readonly views: CourseViews) {}

  async execute({ courseIds }: GetCourses): Promise<(CourseView | null)[]> {
    const views = await this.views.of(courseIds);
    return inOrderOf(courseIds, views, (row) => row.courseId);
  }
}
