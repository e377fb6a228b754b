import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { inOrderOf } from '../../fields/index.js';
import { Course } from './course.entity.js';
import { GetCourses } from './get-courses.query.js';
import { type CourseView, viewOf } from './course.view.js';

@QueryHandler(GetCourses)
export class GetCoursesHandler implements IQueryHandler<GetCourses> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly clock: Clock,
  ) {}

  async execute({ courseIds }: GetCourses): Promise<(CourseView | null)[]> {
    const rows = await this.courses.findBy({ courseId: In(courseIds) });
    const now = this.clock.now();
    const views = rows.map((row) => viewOf(row, now));
    return inOrderOf(courseIds, views, (row) => row.courseId);
  }
}
