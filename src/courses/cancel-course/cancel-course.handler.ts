import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseIsCancelled, CourseNotFound } from '../errors.js';
import { CourseCancelled } from '../events.js';
import { courseState } from '../folds.js';
import { CancelCourse } from './cancel-course.command.js';

@CommandHandler(CancelCourse)
export class CancelCourseHandler implements ICommandHandler<CancelCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: CancelCourse): Promise<AppendResult> {
    return this.repository.decide({ course: courseState({ course: courseId }) }, ({ course }) => {
      if (!course) throw new CourseNotFound(courseId);
      if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
      return new CourseCancelled(courseId);
    });
  }
}
