import { Logger } from '@nestjs/common';
import { EventsHandler, type IEventHandler, QueryBus } from '@nestjs/cqrs';
import { GetCourse } from '../courses/index.js';
import { Clock, Durable, recordOf } from '../event-sourcing/index.js';
import { Settings } from '../platform/index.js';
import { GetStudent, StudentWelcomed, wantsMail } from '../students/index.js';
import {
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistLeft,
} from '../subscriptions/index.js';
import { AddressRefused, Mailer, onOneLine } from './delivery/mailer.js';
import { type CourseNews, type Letter, letterAbout, WELCOME } from './letters.js';

type News = StudentWelcomed | CourseNews;

/** At the longest pause between attempts, five minutes, these last for more than a week. */
const MAX_ATTEMPTS = 2_100;

/** Looks names and addresses up as it sends, so that nothing which waits holds any. */
@EventsHandler(StudentWelcomed, StudentSubscribed, SeatOffered, StudentUnsubscribed, WaitlistLeft)
@Durable('mail', { parkBy: 'student', maxAttempts: MAX_ATTEMPTS })
export class StudentMail implements IEventHandler<News> {
  private readonly logger = new Logger(StudentMail.name);

  constructor(
    private readonly queries: QueryBus,
    private readonly mailer: Mailer,
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  async handle(event: News): Promise<void> {
    if (!this.callsForMail(event)) return;
    const { studentId } = event;
    const { name, email, status } = await this.queries.execute(new GetStudent(studentId));
    if (!email || status !== 'registered') return;
    const { subject, body } = await this.letterOf(event);
    const { id, position, recordedAt } = recordOf(event);
    try {
      await this.mailer.send({
        id,
        date: recordedAt,
        from: this.settings.mailFrom,
        to: { name, address: email },
        subject,
        text: `Dear ${onOneLine(name)},\n\n${body}\n`,
      });
    } catch (error) {
      if (!(error instanceof AddressRefused)) throw error;
      this.logger.warn({ msg: `Mail given up. ${error.message}`, studentId, position });
    }
  }

  private callsForMail(event: News): boolean {
    // Whatever freed the seat: a student who is not told of an offer loses their place.
    if (event instanceof SeatOffered) return this.clock.now() < new Date(event.expiresAt);
    if (event instanceof StudentSubscribed) return wantsMail(event);
    return 'reason' in event ? event.reason === 'course_cancelled' : true;
  }

  private async letterOf(event: News): Promise<Letter> {
    if (!('courseId' in event)) return WELCOME;
    const course = await this.queries.execute(new GetCourse(event.courseId));
    return letterAbout(event, onOneLine(course.name));
  }
}
