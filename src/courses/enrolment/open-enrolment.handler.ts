import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseNotFound } from '../errors.js';
import { EnrolmentOpened } from '../events.js';
import { courseState, openingRecorded } from '../folds.js';
import { scheduleOpening } from './deadlines.js';
import { OpenEnrolment } from './open-enrolment.command.js';

@CommandHandler(OpenEnrolment)
export class OpenEnrolmentHandler implements ICommandHandler<OpenEnrolment> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: OpenEnrolment): Promise<AppendResult> {
    return this.repository.decide(
      {
        course: courseState({ course: courseId }),
        recorded: openingRecorded({ course: courseId }),
      },
      ({ course, recorded }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        if (!course.opensAt || course.ended || recorded) return undefined;
        if (now < new Date(course.opensAt)) return scheduleOpening(courseId, course.opensAt);
        return new EnrolmentOpened(courseId);
      },
    );
  }
}
