import { EventsHandler } from '@nestjs/cqrs';
import { courseState } from '../courses/index.js';
import { Clock, Durable, type DurableContext, EventRepository } from '../event-sourcing/index.js';
import { StudentWelcomed, wantsMail } from '../students/index.js';
import {
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistLeft,
} from '../subscriptions/index.js';
import { onOneLine } from './delivery/mailer.js';
import { type CourseNews, letterAbout, WELCOME } from './letters.js';
import { type Letter, MAIL_ATTEMPTS, StudentMailer } from './student-mailer.js';

type News = StudentWelcomed | CourseNews;

/** Looks names and addresses up as it sends, so that nothing which waits holds any. */
@EventsHandler(StudentWelcomed, StudentSubscribed, SeatOffered, StudentUnsubscribed, WaitlistLeft)
@Durable('mail', { parkBy: 'student', maxAttempts: MAIL_ATTEMPTS })
export class StudentMail {
  constructor(
    private readonly repository: EventRepository,
    private readonly mailer: StudentMailer,
    private readonly clock: Clock,
  ) {}

  async handle(event: News, { record, signal }: DurableContext): Promise<void> {
    if (!this.callsForMail(event)) return;
    const to = await this.mailer.recipientOf(event.studentId);
    if (!to) return;
    const letter = await this.letterOf(event);
    await this.mailer.send({ id: record.id, date: record.recordedAt, to, ...letter }, signal);
  }

  private callsForMail(event: News): boolean {
    // Whatever freed the seat: a student who is not told of an offer loses their place.
    if (event instanceof SeatOffered) return this.clock.now() < new Date(event.expiresAt);
    if (event instanceof StudentSubscribed) return wantsMail(event);
    return 'reason' in event ? event.reason === 'course_cancelled' : true;
  }

  private async letterOf(event: News): Promise<Letter> {
    if (!('courseId' in event)) return WELCOME;
    const { course } = await this.repository.state({
      course: courseState({ course: event.courseId }),
    });
    return letterAbout(event, onOneLine(course?.name ?? event.courseId));
  }
}
