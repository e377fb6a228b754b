import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { CourseNotFound } from '../errors.js';
import { GetCourse } from './get-course.query.js';
import type { CourseView } from './course.view.js';
import { CourseViews } from './course-views.js';

@QueryHandler(GetCourse)
export class GetCourseHandler implements IQueryHandler<GetCourse> {
  constructor(private readonly views: CourseViews) {}

  async execute({ courseId }: GetCourse): Promise<CourseView> {
    const [course] = await this.views.of([courseId]);
    if (!course) throw new CourseNotFound(courseId);
    return course;
  }
}
