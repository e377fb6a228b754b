import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { SubscriptionView } from './subscription.view.js';

@DomainQuery('list-student-subscriptions')
export class ListStudentSubscriptions extends PagedQuery<SubscriptionView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string, page: PageParams) {
    super(page);
    this.studentId = studentId;
  }
}
