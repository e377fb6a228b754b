import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds, PagesQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { SubscriptionView } from './subscription.view.js';

@DomainQuery('list-subscriptions-of-students')
export class ListSubscriptionsOfStudents extends PagesQuery<SubscriptionView> {
  @IsIds() readonly studentIds: readonly string[];

  constructor(studentIds: readonly string[], page: PageParams) {
    super(page);
    this.studentIds = studentIds;
  }
}
