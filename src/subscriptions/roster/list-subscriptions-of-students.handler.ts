import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pagesByOwner } from '../../fields/index.js';
import type { Page } from '../../platform/index.js';
import { ListSubscriptionsOfStudents } from './list-subscriptions-of-students.query.js';
import { Subscription } from './subscription.entity.js';
import type { SubscriptionView } from './subscription.view.js';

@QueryHandler(ListSubscriptionsOfStudents)
export class ListSubscriptionsOfStudentsHandler implements IQueryHandler<ListSubscriptionsOfStudents> {
  constructor(
    @InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>,
  ) {}

  execute(query: ListSubscriptionsOfStudents): Promise<Page<SubscriptionView>[]> {
    const by = { owner: 'studentId', key: 'courseId' } as const;
    return pagesByOwner(this.subscriptions, by, query.studentIds, query);
  }
}
