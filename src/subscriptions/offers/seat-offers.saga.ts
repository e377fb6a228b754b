import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { filter, mergeAll, mergeMap, type Observable } from 'rxjs';
import { CourseCapacityChanged } from '../../courses/index.js';
import { Durable, EventRepository } from '../../event-sourcing/index.js';
import { StudentUnsubscribed, WaitlistLeft } from '../events.js';
import { seating } from '../folds.js';
import { seatsToOffer } from '../waitlist/line.js';
import type { OfferSeats } from './offer-seats.command.js';
import { nextOffers } from './rules.js';

const EVENTS = [StudentUnsubscribed, CourseCapacityChanged, WaitlistLeft] as const;

/** Names the first in line whenever a seat may have come free, or the line has a new head. */
@Injectable()
export class SeatOffersSaga {
  constructor(private readonly repository: EventRepository) {}

  @Saga()
  @Durable('seat-offers', { events: EVENTS, start: 'beginning', parkBy: 'course' })
  offer = (events$: Observable<object>): Observable<OfferSeats> =>
    events$.pipe(
      ofType(...EVENTS),
      filter(mayCallForOffer),
      mergeMap(({ courseId }) => this.offersFor(courseId)),
      mergeAll(),
    );

  private async offersFor(courseId: string): Promise<OfferSeats[]> {
    const { course } = await this.repository.state({ course: seating({ course: courseId }) });
    if (!course || course.enrolment.ended) return [];
    return nextOffers(courseId, course.line.waiting, seatsToOffer(course));
  }
}

/** Tells from the event alone, so that the drops of a large import cost no query. */
function mayCallForOffer(
  event: StudentUnsubscribed | CourseCapacityChanged | WaitlistLeft,
): boolean {
  if (event instanceof CourseCapacityChanged) return event.capacity > event.formerCapacity;
  if (event.reason === 'course_cancelled' || event.reason === 'enrolment_closed') return false;
  if (event instanceof StudentUnsubscribed) return event.waiting > 0;
  return !(event.status === 'offered' && event.reason === 'subscribed');
}
