import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { StudentSubscribed, StudentUnsubscribed } from '../../subscriptions/index.js';
import { DailyEnrolment } from './daily-enrolment.entity.js';

export const DAILY_ENROLMENT = 'daily-enrolment';

@Projector(DAILY_ENROLMENT, { version: 1, entities: [DailyEnrolment] })
export class DailyEnrolmentProjector {
  @On(StudentSubscribed, StudentUnsubscribed)
  async count(
    event: StudentSubscribed | StudentUnsubscribed,
    { rows, record }: ProjectionContext,
  ): Promise<void> {
    const day = (record.occurredAt ?? record.recordedAt).toISOString().slice(0, 10);
    const key = { courseId: event.courseId, day };
    const days = rows(DailyEnrolment);
    const figures = (await days.find(key)) ?? days.put({ ...key, subscribed: 0, unsubscribed: 0 });
    if (event instanceof StudentSubscribed) figures.subscribed += 1;
    else figures.unsubscribed += 1;
  }
}
