import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { asTheSystem } from '../../platform/index.js';
import { CourseNotFound } from '../errors.js';
import { courseAndTerms, termOf } from '../folds.js';
import { CloseEnrolment } from './close-enrolment.command.js';
import { scheduleClosing } from './deadlines.js';
import { closingDue, enrolmentIn } from './enrolment.js';

@CommandHandler(CloseEnrolment)
export class CloseEnrolmentHandler implements ICommandHandler<CloseEnrolment> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: CloseEnrolment): Promise<AppendResult> {
    return asTheSystem(() =>
      this.repository.decide(courseAndTerms(courseId), ({ course, terms }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        const term = termOf(course, terms);
        const { closesAt, ended } = enrolmentIn(term, course);
        if (closesAt && !ended && now < new Date(closesAt)) {
          return scheduleClosing(courseId, closesAt);
        }
        return closingDue(courseId, course, term, now);
      }),
    );
  }
}
