import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { CourseNotFound } from '../errors.js';
import { GetCourse } from './get-course.query.js';
import { Course } from './course.entity.js';
import { type CourseView, viewOf } from './course.view.js';

@QueryHandler(GetCourse)
export class GetCourseHandler implements IQueryHandler<GetCourse> {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly clock: Clock,
  ) {}

  async execute({ courseId }: GetCourse): Promise<CourseView> {
    const course = await this.courses.findOneBy({ courseId });
    if (!course) throw new CourseNotFound(courseId);
    return viewOf(course, this.clock.now());
  }
}
