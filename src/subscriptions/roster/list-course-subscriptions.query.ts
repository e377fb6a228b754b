import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { SubscriptionView } from './subscription.view.js';

@DomainQuery('list-course-subscriptions')
export class ListCourseSubscriptions extends PagedQuery<SubscriptionView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string, page: PageParams) {
    super(page);
    this.courseId = courseId;
  }
}
