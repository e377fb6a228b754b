import { CourseCapacityChanged, CourseDefined } from '../../courses/index.js';
import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import {
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistJoined,
  WaitlistLeft,
} from '../events.js';
import { CourseSeats } from './course-seats.entity.js';

@Projector('course-seats', { version: 1, entities: [CourseSeats], inline: true })
export class CourseSeatsProjector {
  @On(CourseDefined)
  add({ courseId, capacity }: CourseDefined, { rows }: ProjectionContext): void {
    rows(CourseSeats).put({ courseId, capacity, taken: 0, offered: 0, waiting: 0 });
  }

  @On(CourseCapacityChanged)
  async changeCapacity(event: CourseCapacityChanged, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(event.courseId);
    seats.capacity = event.capacity;
  }

  @On(StudentSubscribed)
  async takeSeat({ courseId }: StudentSubscribed, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(courseId);
    seats.taken += 1;
  }

  @On(StudentUnsubscribed)
  async freeSeat({ courseId }: StudentUnsubscribed, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(courseId);
    seats.taken -= 1;
  }

  @On(WaitlistJoined)
  async join({ courseId }: WaitlistJoined, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(courseId);
    seats.waiting += 1;
  }

  @On(SeatOffered)
  async offer({ courseId }: SeatOffered, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(courseId);
    seats.waiting -= 1;
    seats.offered += 1;
  }

  @On(WaitlistLeft)
  async leave({ courseId, status }: WaitlistLeft, { rows }: ProjectionContext): Promise<void> {
    const seats = await rows(CourseSeats).get(courseId);
    seats[status] -= 1;
  }
}
