import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { containing, idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { ListCourses } from './list-courses.query.js';
import { Course } from './course.entity.js';
import { type CourseView, viewOf } from './course.view.js';

@QueryHandler(ListCourses)
export class ListCoursesHandler implements IQueryHandler<ListCourses> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly clock: Clock,
  ) {}

  async execute({ limit, after, search }: ListCourses): Promise<Page<CourseView>> {
    const rows = await this.courses.find({
      where: { courseId: idsAfter(after), ...(search && { searchName: containing(search) }) },
      order: { courseId: 'ASC' },
      take: limit + 1,
    });
    const now = this.clock.now();
    const views = rows.map((course) => viewOf(course, now));
    return pageOf(views, limit, (course) => course.courseId);
  }
}
