import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { CourseNotFound } from '../../courses/index.js';
import { CourseSeats } from './course-seats.entity.js';
import { GetCourseSeats } from './get-course-seats.query.js';
import type { SeatsView } from './seats.view.js';

@QueryHandler(GetCourseSeats)
export class GetCourseSeatsHandler implements IQueryHandler<GetCourseSeats> {
  constructor(@InjectRepository(CourseSeats) private readonly seats: Repository<CourseSeats>) {}

  async execute({ courseId }: GetCourseSeats): Promise<SeatsView> {
    const seats = await this.seats.findOneBy({ courseId });
    if (!seats) throw new CourseNotFound(courseId);
    return seats;
  }
}
