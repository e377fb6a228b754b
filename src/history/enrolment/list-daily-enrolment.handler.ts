import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { LessThan, Repository } from 'typeorm';
import { GetCourse } from '../../courses/index.js';
import { ConsumerBehind, Consumers, EventReader } from '../../event-sourcing/index.js';
import { idsAfter, pageAmong } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { DailyEnrolment } from './daily-enrolment.entity.js';
import { DAILY_ENROLMENT } from './daily-enrolment.projector.js';
import type { EnrolmentDayView } from './enrolment-day.view.js';
import { EnrolmentLog } from './enrolment-log.js';
import { ListDailyEnrolment } from './list-daily-enrolment.query.js';

const PATIENCE_MS = 2_000;

@QueryHandler(ListDailyEnrolment)
export class ListDailyEnrolmentHandler implements IQueryHandler<ListDailyEnrolment> {
  constructor(
    @InjectRepository(DailyEnrolment) private readonly days: Repository<DailyEnrolment>,
    private readonly queries: QueryBus,
    private readonly consumers: Consumers,
    private readonly log: EventReader,
    private readonly seats: EnrolmentLog,
  ) {}

  async execute({ courseId, limit, after }: ListDailyEnrolment): Promise<Page<EnrolmentDayView>> {
    const { timeZone } = await this.queries.execute(new GetCourse(courseId));
    if (timeZone !== null) {
      let total = 0;
      const all = (await this.seats.days(courseId, timeZone)).map(
        ({ day, subscribed, unsubscribed }) => {
          total += subscribed - unsubscribed;
          return { day, subscribed, unsubscribed, enrolled: total };
        },
      );
      return pageAmong(all, { limit, after }, ({ day }) => day);
    }
    await this.awaitEarlierWrites();
    const rows = await this.days.find({
      where: { courseId, day: idsAfter(after) },
      order: { day: 'ASC' },
      take: limit + 1,
    });
    let enrolled = after && rows[0] ? await this.enrolledBefore(rows[0]) : 0;
    const views = rows.map(({ day, subscribed, unsubscribed }) => {
      enrolled += subscribed - unsubscribed;
      return { day, subscribed, unsubscribed, enrolled };
    });
    return pageOf(views, limit, ({ day }) => day);
  }

  /** When the projector is far behind or halted, older figures serve better than none. */
  private async awaitEarlierWrites(): Promise<void> {
    try {
      const head = await this.log.head();
      await this.consumers.waitFor(DAILY_ENROLMENT, head, { timeoutMs: PATIENCE_MS });
    } catch (error) {
      if (!(error instanceof ConsumerBehind)) throw error;
    }
  }

  private async enrolledBefore({ courseId, day }: DailyEnrolment): Promise<number> {
    const sum = await this.days
      .createQueryBuilder('days')
      .select('coalesce(sum(days.subscribed - days.unsubscribed), 0)::int', 'enrolled')
      .where({ courseId, day: LessThan(day) })
      .getRawOne<{ enrolled: number }>();
    return sum?.enrolled ?? 0;
  }
}
