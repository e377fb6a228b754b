import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseIsCancelled, TermFixed } from '../errors.js';
import { CourseCapacityChanged, CourseDefined, CourseRenamed } from '../events.js';
import { courseState } from '../folds.js';
import { ReconcileCourse } from './reconcile-course.command.js';

@CommandHandler(ReconcileCourse)
export class ReconcileCourseHandler implements ICommandHandler<ReconcileCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId, name, capacity, term }: ReconcileCourse): Promise<AppendResult> {
    return this.repository.decide({ course: courseState({ course: courseId }) }, ({ course }) => {
      if (!course) return new CourseDefined(courseId, name, capacity, term ?? null);
      // Subscriptions were counted against the limit of this term, so it cannot move.
      if (term !== undefined && term !== course.term) throw new TermFixed(courseId, course.term);
      const events = [];
      if (name !== course.name) events.push(new CourseRenamed(courseId, name));
      if (capacity !== course.capacity) {
        if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
        events.push(new CourseCapacityChanged(courseId, capacity, course.capacity));
      }
      return events;
    });
  }
}
