import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CapacityUnchanged, CourseIsCancelled, CourseNotFound } from '../errors.js';
import { CourseCapacityChanged } from '../events.js';
import { courseState } from '../folds.js';
import { ChangeCourseCapacity } from './change-course-capacity.command.js';

@CommandHandler(ChangeCourseCapacity)
export class ChangeCourseCapacityHandler implements ICommandHandler<ChangeCourseCapacity> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId, capacity }: ChangeCourseCapacity): Promise<AppendResult> {
    return this.repository.decide({ course: courseState({ course: courseId }) }, ({ course }) => {
      if (!course) throw new CourseNotFound(courseId);
      if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
      if (course.capacity === capacity) throw new CapacityUnchanged(courseId, capacity);
      return new CourseCapacityChanged(courseId, capacity, course.capacity);
    });
  }
}
