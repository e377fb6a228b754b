import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { CourseNotFound } from '../errors.js';
import { GetCourse } from './get-course.query.js';
import { Course } from './course.entity.js';
import type { CourseView } from './course.view.js';
import { CourseViews } from './course-views.js';

@QueryHandler(GetCourse)
export class GetCourseHandler implements IQueryHandler<GetCourse> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly views: CourseViews,
  ) {}

  async execute({ courseId }: GetCourse): Promise<CourseView> {
    const [course] = await this.views.of(await this.courses.findBy({ courseId }));
    if (!course) throw new CourseNotFound(courseId);
    return course;
  }
}
