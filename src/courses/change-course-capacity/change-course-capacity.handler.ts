import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { requireMatch } from '../../fields/index.js';
import { viewOf } from '../catalogue/course.view.js';
import { CapacityUnchanged, CourseIsCancelled, CourseNotFound } from '../errors.js';
import { CourseCapacityChanged } from '../events.js';
import { courseAndTerms, termOf } from '../folds.js';
import { ChangeCourseCapacity } from './change-course-capacity.command.js';

@CommandHandler(ChangeCourseCapacity)
export class ChangeCourseCapacityHandler implements ICommandHandler<ChangeCourseCapacity> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId, capacity, ifMatch }: ChangeCourseCapacity): Promise<AppendResult> {
    return this.repository.decide(courseAndTerms(courseId), ({ course, terms }, { now }) => {
      if (!course) throw new CourseNotFound(courseId);
      const { etag } = viewOf(courseId, course, termOf(course, terms), now);
      requireMatch(ifMatch, etag, `Course "${courseId}"`);
      if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
      if (course.capacity === capacity) throw new CapacityUnchanged(courseId, capacity);
      return new CourseCapacityChanged(courseId, capacity, course.capacity);
    });
  }
}
