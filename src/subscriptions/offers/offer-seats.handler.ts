import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { allTerms, CourseNotFound, enrolmentIn, statusAt, termOf } from '../../courses/index.js';
import { after, type AppendResult, Clock, EventRepository } from '../../event-sourcing/index.js';
import { asTheSystem, Settings } from '../../platform/index.js';
import { studentStanding } from '../../students/index.js';
import { priorityTimes, seating } from '../folds.js';
import { OfferSeats } from './offer-seats.command.js';
import { candidatesOf, offerSeats, windowOfOffers } from './rules.js';

@CommandHandler(OfferSeats)
export class OfferSeatsHandler implements ICommandHandler<OfferSeats> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  execute({ courseId }: OfferSeats): Promise<AppendResult> {
    const seconds = this.settings.seatOfferSeconds;
    const asked = this.clock.now();
    const known = { course: seating({ course: courseId }), terms: allTerms() };
    const folds = {
      ...known,
      standings: after(known.course, (course) =>
        (course ? candidatesOf(course) : []).map((student) => studentStanding({ student })),
      ),
      // Once a course is open to all, who could register before that no longer matters.
      priorities: after(known, ({ course, terms }) => {
        const term = course && termOf(course, terms);
        const isEarly =
          term && statusAt(enrolmentIn(term, course.enrolment), asked) === 'scheduled';
        return isEarly ? priorityTimes({ term: term.termId }) : undefined;
      }),
    };
    return asTheSystem(() =>
      this.repository.decide(folds, ({ course, terms, standings, priorities }, { now }) => {
        if (!course) throw new CourseNotFound(courseId);
        const enrolment = windowOfOffers(course, termOf(course, terms), priorities ?? []);
        const candidates = new Map(
          candidatesOf(course).map((id, index) => [id, standings[index] ?? 'unknown']),
        );
        return offerSeats(courseId, { ...course, enrolment }, candidates, { now, seconds });
      }),
    );
  }
}
