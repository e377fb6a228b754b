import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { CourseNotFound } from '../../courses/index.js';
import { type AppendResult, EventReader, EventRepository } from '../../event-sourcing/index.js';
import { asTheSystem } from '../../platform/index.js';
import { SeatOffered } from '../events.js';
import { seating } from '../folds.js';
import { ExpireOffer } from './expire-offer.command.js';
import { expireOffer } from './rules.js';

@CommandHandler(ExpireOffer)
export class ExpireOfferHandler implements ICommandHandler<ExpireOffer> {
  constructor(
    private readonly repository: EventRepository,
    private readonly events: EventReader,
  ) {}

  async execute({ studentId, courseId }: ExpireOffer): Promise<AppendResult> {
    const folds = { course: seating({ course: courseId }) };
    const expire = (): Promise<AppendResult> =>
      this.repository.decide(folds, ({ course }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        return expireOffer(studentId, courseId, course, now);
      });
    return asTheSystem(expire, { causationId: await this.lastOfferId(studentId, courseId) });
  }

  /** A deadline's own cause is the last event of its write, which may be another student's offer. */
  private async lastOfferId(studentId: string, courseId: string): Promise<string | undefined> {
    const offers = [{ types: [SeatOffered], tags: [`student:${studentId}`, `course:${courseId}`] }];
    for await (const { id } of this.events.read(offers, { backwards: true, limit: 1 })) return id;
    return undefined;
  }
}
