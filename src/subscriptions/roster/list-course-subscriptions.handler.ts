import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { GetCourse } from '../../courses/index.js';
import { idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { ListCourseSubscriptions } from './list-course-subscriptions.query.js';
import { Subscription } from './subscription.entity.js';
import type { SubscriptionView } from './subscription.view.js';

@QueryHandler(ListCourseSubscriptions)
export class ListCourseSubscriptionsHandler implements IQueryHandler<ListCourseSubscriptions> {
  constructor(
    @InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>,
    private readonly queries: QueryBus,
  ) {}

  async execute({
    courseId,
    limit,
    after,
  }: ListCourseSubscriptions): Promise<Page<SubscriptionView>> {
    const rows = await this.subscriptions.find({
      where: { courseId, studentId: idsAfter(after) },
      order: { studentId: 'ASC' },
      take: limit + 1,
    });
    // An unknown course is an error, not an empty list.
    if (rows.length === 0) await this.queries.execute(new GetCourse(courseId));
    return pageOf(rows, limit, (row) => row.studentId);
  }
}
