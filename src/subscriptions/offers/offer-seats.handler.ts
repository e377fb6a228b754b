import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, type BoundFold, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { CourseNotFound } from '../../courses/index.js';
import { type StudentStanding, studentStanding } from '../../students/index.js';
import { seating } from '../folds.js';
import { offerSeats } from './rules.js';
import { OfferSeats } from './offer-seats.command.js';

@CommandHandler(OfferSeats)
export class OfferSeatsHandler implements ICommandHandler<OfferSeats> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  execute({ courseId, studentIds }: OfferSeats): Promise<AppendResult> {
    const seconds = this.settings.seatOfferSeconds;
    const standings: Record<number, BoundFold<StudentStanding>> = Object.fromEntries(
      studentIds.map((student, index) => [index, studentStanding({ student })]),
    );
    return this.repository.decide(
      { ...standings, course: seating({ course: courseId }) },
      (states, { now }) => {
        if (!states.course) throw new CourseNotFound(courseId);
        const standingOf = states as Record<number, StudentStanding>;
        const candidates = new Map(
          studentIds.map((id, index) => [id, standingOf[index] ?? 'unknown']),
        );
        return offerSeats(courseId, states.course, candidates, { now, seconds });
      },
    );
  }
}
