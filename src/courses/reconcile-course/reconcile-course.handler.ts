import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseIsCancelled, TermFixed } from '../errors.js';
import { CourseCapacityChanged } from '../events.js';
import { courseAndTerms, termOf } from '../folds.js';
import { change, define } from '../rules.js';
import { ReconcileCourse } from './reconcile-course.command.js';

@CommandHandler(ReconcileCourse)
export class ReconcileCourseHandler implements ICommandHandler<ReconcileCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute(command: ReconcileCourse): Promise<AppendResult> {
    const { courseId, capacity, term } = command;
    return this.repository.decide(courseAndTerms(courseId), ({ course, terms }, { now }) => {
      if (!course) return define(courseId, command);
      // Subscriptions were counted against the limit of this term, so it cannot move.
      if (term !== undefined && term !== course.term) throw new TermFixed(courseId, course.term);
      const events = change(courseId, { course, term: termOf(course, terms) }, command, now);
      if (capacity === course.capacity) return events;
      if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
      return [...events, new CourseCapacityChanged(courseId, capacity, course.capacity)];
    });
  }
}
