import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { inOrderOf } from '../../fields/index.js';
import { CourseSeats } from './course-seats.entity.js';
import { GetSeatsOfCourses } from './get-seats-of-courses.query.js';
import type { SeatsView } from './seats.view.js';

@QueryHandler(GetSeatsOfCourses)
export class GetSeatsOfCoursesHandler implements IQueryHandler<GetSeatsOfCourses> {
  constructor(@InjectRepository(CourseSeats) private readonly seats: Repository<CourseSeats>) {}

  async execute({ courseIds }: GetSeatsOfCourses): Promise<(SeatsView | null)[]> {
    const rows = await this.seats.findBy({ courseId: In(courseIds) });
    return inOrderOf(courseIds, rows, (row) => row.courseId);
  }
}
