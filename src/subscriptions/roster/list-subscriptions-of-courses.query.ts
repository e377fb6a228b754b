import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds, PagesQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { SubscriptionView } from './subscription.view.js';

@DomainQuery('list-subscriptions-of-courses')
export class ListSubscriptionsOfCourses extends PagesQuery<SubscriptionView> {
  @IsIds() readonly courseIds: readonly string[];

  constructor(courseIds: readonly string[], page: PageParams) {
    super(page);
    this.courseIds = courseIds;
  }
}
