import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { GetStudent } from '../../students/index.js';
import { idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { ListStudentSubscriptions } from './list-student-subscriptions.query.js';
import { Subscription } from './subscription.entity.js';
import type { SubscriptionView } from './subscription.view.js';

@QueryHandler(ListStudentSubscriptions)
export class ListStudentSubscriptionsHandler implements IQueryHandler<ListStudentSubscriptions> {
  constructor(
    @InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>,
    private readonly queries: QueryBus,
  ) {}

  async execute({
    studentId,
    limit,
    after,
  }: ListStudentSubscriptions): Promise<Page<SubscriptionView>> {
    const rows = await this.subscriptions.find({
      where: { studentId, courseId: idsAfter(after) },
      order: { courseId: 'ASC' },
      take: limit + 1,
    });
    // An unknown student is an error, not an empty list.
    if (rows.length === 0) await this.queries.execute(new GetStudent(studentId));
    return pageOf(rows, limit, (row) => row.courseId);
  }
}
