import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { SeatsView } from './seats.view.js';

@DomainQuery('get-course-seats')
export class GetCourseSeats extends Query<SeatsView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}
