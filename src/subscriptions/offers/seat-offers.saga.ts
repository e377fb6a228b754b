import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { mergeAll, mergeMap, type Observable } from 'rxjs';
import { IsNull, Raw, Repository } from 'typeorm';
import { CourseCapacityChanged, CourseChanged, TermChanged } from '../../courses/index.js';
import { Durable } from '../../event-sourcing/index.js';
import { AllowanceSet, StudentUnsubscribed, WaitlistLeft } from '../events.js';
import { WaitlistPlace } from '../places/waitlist-place.entity.js';
import { CourseSeats } from '../seats/course-seats.entity.js';
import { OfferSeats } from './offer-seats.command.js';

const EVENTS = [
  StudentUnsubscribed,
  CourseCapacityChanged,
  WaitlistLeft,
  CourseChanged,
  TermChanged,
  AllowanceSet,
] as const;
type Trigger = InstanceType<(typeof EVENTS)[number]>;

/**
 * Has a line served whenever a seat may have come free, or an opening has moved. It does not fold
 * the line, which takes as long as the line's history. The command finds it in the writer's cache.
 */
@Injectable()
export class SeatOffersSaga {
  constructor(
    @InjectRepository(WaitlistPlace) private readonly places: Repository<WaitlistPlace>,
    @InjectRepository(CourseSeats) private readonly seats: Repository<CourseSeats>,
  ) {}

  @Saga()
  @Durable('seat-offers', { events: EVENTS, start: 'beginning', parkBy: 'course' })
  offer = (events$: Observable<object>): Observable<OfferSeats> =>
    events$.pipe(
      ofType(...EVENTS),
      mergeMap((event) => this.coursesToServe(event)),
      mergeAll(),
      mergeMap(async (courseId) => new OfferSeats(courseId, await this.firstInLine(courseId))),
    );

  private async coursesToServe(event: Trigger): Promise<string[]> {
    if (!mayCallForOffer(event)) return [];
    if ('courseId' in event) return [event.courseId];
    // A line stands still beside a free seat only while its opening is put off, so these are few.
    const stalled = await this.seats.findBy({
      waiting: Raw((waiting) => `${waiting} > 0 AND capacity > taken + offered`),
    });
    return stalled.map(({ courseId }) => courseId);
  }

  private async firstInLine(courseId: string): Promise<string[]> {
    const where = { courseId, expiresAt: IsNull() };
    const first = await this.places.findOne({ where, order: { joinedAt: 'ASC' } });
    return first ? [first.studentId] : [];
  }
}

/** Tells from the event alone, so that the drops of a large import cost no query. */
function mayCallForOffer(event: Trigger): boolean {
  if (event instanceof AllowanceSet) return event.opensAt !== null;
  if ('former' in event) return 'opensAt' in event.former;
  if (event instanceof CourseCapacityChanged) return event.capacity > event.formerCapacity;
  if (event.reason === 'course_cancelled' || event.reason === 'enrolment_closed') return false;
  if (event instanceof StudentUnsubscribed) return event.waiting > 0;
  return !(event.status === 'offered' && event.reason === 'subscribed');
}
