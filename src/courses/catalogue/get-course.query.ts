import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { CourseView } from './course.view.js';

@DomainQuery('get-course')
export class GetCourse extends Query<CourseView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}
