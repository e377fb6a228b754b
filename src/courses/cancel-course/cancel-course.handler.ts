import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseIsCancelled, CourseNotFound, TermEnded } from '../errors.js';
import { CourseCancelled } from '../events.js';
import { courseAndTerms, termOf } from '../folds.js';
import { hasEnded } from '../terms/term.js';
import { CancelCourse } from './cancel-course.command.js';

@CommandHandler(CancelCourse)
export class CancelCourseHandler implements ICommandHandler<CancelCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: CancelCourse): Promise<AppendResult> {
    return this.repository.decide(courseAndTerms(courseId), ({ course, terms }, { now }) => {
      if (!course) throw new CourseNotFound(courseId);
      if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
      const term = termOf(course, terms);
      if (term && hasEnded(term, now)) throw new TermEnded(courseId, term);
      return new CourseCancelled(courseId);
    });
  }
}
