import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { inOrderOf } from '../../fields/index.js';
import { Course } from './course.entity.js';
import { GetCourses } from './get-courses.query.js';
import type { CourseView } from './course.view.js';
import { CourseViews } from './course-views.js';

@QueryHandler(GetCourses)
export class GetCoursesHandler implements IQueryHandler<GetCourses> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly views: CourseViews,
  ) {}

  async execute({ courseIds }: GetCourses): Promise<(CourseView | null)[]> {
    const rows = await this.courses.findBy({ courseId: In(courseIds) });
    const views = await this.views.of(rows);
    return inOrderOf(courseIds, views, (row) => row.courseId);
  }
}
