import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pagesByOwner } from '../../fields/index.js';
import type { Page } from '../../platform/index.js';
import { ListSubscriptionsOfCourses } from './list-subscriptions-of-courses.query.js';
import { Subscription } from './subscription.entity.js';
import type { SubscriptionView } from './subscription.view.js';

@QueryHandler(ListSubscriptionsOfCourses)
export class ListSubscriptionsOfCoursesHandler implements IQueryHandler<ListSubscriptionsOfCourses> {
  constructor(
    @InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>,
  ) {}

  execute(query: ListSubscriptionsOfCourses): Promise<Page<SubscriptionView>[]> {
    const by = { owner: 'courseId', key: 'studentId' } as const;
    return pagesByOwner(this.subscriptions, by, query.courseIds, query);
  }
}
