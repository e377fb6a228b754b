import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseNotFound } from '../errors.js';
import { EnrolmentClosed } from '../events.js';
import { courseState } from '../folds.js';
import { scheduleClosing } from './deadlines.js';
import { CloseEnrolment } from './close-enrolment.command.js';

@CommandHandler(CloseEnrolment)
export class CloseEnrolmentHandler implements ICommandHandler<CloseEnrolment> {
  constructor(private readonly repository: EventRepository) {}

  execute({ courseId }: CloseEnrolment): Promise<AppendResult> {
    return this.repository.decide(
      { course: courseState({ course: courseId }) },
      ({ course }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        if (!course.closesAt || course.ended) return undefined;
        if (now < new Date(course.closesAt)) return scheduleClosing(courseId, course.closesAt);
        return new EnrolmentClosed(courseId);
      },
    );
  }
}
