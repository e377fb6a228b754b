import { EventsHandler } from '@nestjs/cqrs';
import { allTerms, courseState, termOf } from '../courses/index.js';
import {
  Clock,
  Durable,
  type DurableContext,
  EventRepository,
  recordOf,
} from '../event-sourcing/index.js';
import { HoldPlaced, StudentWelcomed, wantsMail } from '../students/index.js';
import {
  RulesWaived,
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistLeft,
} from '../subscriptions/index.js';
import { Addressless } from './addressless.js';
import {
  type CourseNews,
  letterAbout,
  letterAboutHold,
  letterAboutWaiver,
  type NamedCourse,
  WELCOME,
} from './letters.js';
import { type Letter, MAIL_ATTEMPTS, StudentMailer } from './student-mailer.js';

type News = StudentWelcomed | HoldPlaced | RulesWaived | CourseNews;

/** Looks names and addresses up as it sends, so that nothing which waits holds any. */
@EventsHandler(
  StudentWelcomed,
  HoldPlaced,
  RulesWaived,
  StudentSubscribed,
  SeatOffered,
  StudentUnsubscribed,
  WaitlistLeft,
)
@Durable('mail', { parkBy: 'student', maxAttempts: MAIL_ATTEMPTS })
export class StudentMail {
  constructor(
    private readonly repository: EventRepository,
    private readonly mailer: StudentMailer,
    private readonly addressless: Addressless,
    private readonly clock: Clock,
  ) {}

  async handle(event: News, { record, signal }: DurableContext): Promise<void> {
    if (!(await this.callsForMail(event))) return;
    if (event instanceof StudentSubscribed && (await this.addressless.includes(record))) return;
    const to = await this.mailer.recipientOf(event.studentId);
    if (!to) return;
    const letter = await this.letterOf(event, record.occurredAt ?? record.recordedAt);
    await this.mailer.send({ id: record.id, date: record.recordedAt, to, ...letter }, signal);
  }

  /**
   * Drops and expiries are mailed only if they happened in a defined term. So other courses behave
   * as they did in release 0.1.0, and nothing that it wrote is mailed after an upgrade.
   */
  private async callsForMail(event: News): Promise<boolean> {
    // Whatever freed the seat: a student who is not told of an offer loses their place.
    if (event instanceof SeatOffered) return this.clock.now() < new Date(event.expiresAt);
    if (event instanceof StudentUnsubscribed || event instanceof WaitlistLeft) {
      if (event.reason === 'course_cancelled') return true;
      if (!['dropped', 'swapped', 'expired'].includes(event.reason) || !wantsMail(event))
        return false;
      // Only a drop in a defined term has a status.
      if (event instanceof StudentUnsubscribed) return event.status !== undefined;
      const [course] = await this.named([event.courseId], recordOf(event).position);
      return course?.term !== undefined;
    }
    return event instanceof StudentWelcomed || wantsMail(event);
  }

  private async letterOf(event: News, at: Date): Promise<Letter> {
    if (event instanceof HoldPlaced) return letterAboutHold(event);
    if (event instanceof RulesWaived)
      return letterAboutWaiver(event, await this.named(event.courseIds), at);
    if (!('courseId' in event)) return WELCOME;
    const [course] = await this.named([event.courseId]);
    return letterAbout(event, course!, at);
  }

  /** The courses as they are now, or were at `position`. */
  private async named(courseIds: readonly string[], position?: number): Promise<NamedCourse[]> {
    const { courses, terms } = await this.repository.state(
      { courses: courseIds.map((course) => courseState({ course })), terms: allTerms() },
      position === undefined ? {} : { position },
    );
    return courseIds.map((courseId, index) => {
      const course = courses[index];
      return {
        courseId,
        name: course?.name ?? courseId,
        term: course ? termOf(course, terms) : undefined,
      };
    });
  }
}
