import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { CourseNotFound } from '../../courses/index.js';
import { seating } from '../folds.js';
import { expireOffer } from './rules.js';
import { ExpireOffer } from './expire-offer.command.js';

@CommandHandler(ExpireOffer)
export class ExpireOfferHandler implements ICommandHandler<ExpireOffer> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: ExpireOffer): Promise<AppendResult> {
    return this.repository.decide(
      { course: seating({ course: courseId }) },
      ({ course }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        return expireOffer(studentId, courseId, course, now);
      },
    );
  }
}
