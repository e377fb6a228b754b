import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds } from '../../fields/index.js';
import type { CourseView } from './course.view.js';

/** Answers in the order of the ids, with null for an unknown one. */
@DomainQuery('get-courses')
export class GetCourses extends Query<(CourseView | null)[]> {
  @IsIds() readonly courseIds: readonly string[];

  constructor(courseIds: readonly string[]) {
    super();
    this.courseIds = courseIds;
  }
}
