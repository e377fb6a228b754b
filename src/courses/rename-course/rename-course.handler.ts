import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseNotFound } from '../errors.js';
import { CourseRenamed } from '../events.js';
import { courseState } from '../folds.js';
import { RenameCourse } from './rename-course.command.js';

@CommandHandler(RenameCourse)
export class RenameCourseHandler implements ICommandHandler<RenameCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId, name }: RenameCourse): Promise<AppendResult> {
    return this.repository.decide({ course: courseState({ course: courseId }) }, ({ course }) => {
      if (!course) throw new CourseNotFound(courseId);
      return course.name === name ? undefined : new CourseRenamed(courseId, name);
    });
  }
}
