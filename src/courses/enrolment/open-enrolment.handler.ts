import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { asTheSystem } from '../../platform/index.js';
import { CourseNotFound } from '../errors.js';
import { EnrolmentOpened } from '../events.js';
import { courseAndTerms, openingRecorded, termOf } from '../folds.js';
import { scheduleOpening } from './deadlines.js';
import { enrolmentIn, reopeningDue } from './enrolment.js';
import { OpenEnrolment } from './open-enrolment.command.js';

@CommandHandler(OpenEnrolment)
export class OpenEnrolmentHandler implements ICommandHandler<OpenEnrolment> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: OpenEnrolment): Promise<AppendResult> {
    const folds = { ...courseAndTerms(courseId), recorded: openingRecorded({ course: courseId }) };
    return asTheSystem(() =>
      this.repository.decide(folds, ({ course, terms, recorded }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        const term = termOf(course, terms);
        if (course.ended) return reopeningDue(courseId, course, term, now);
        const { opensAt } = enrolmentIn(term, course);
        if (!opensAt || recorded) return undefined;
        if (now < new Date(opensAt)) return scheduleOpening(courseId, opensAt);
        return new EnrolmentOpened(courseId);
      }),
    );
  }
}
