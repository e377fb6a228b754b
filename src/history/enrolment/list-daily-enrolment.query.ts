import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { EnrolmentDayView } from './enrolment-day.view.js';

@DomainQuery('list-daily-enrolment')
export class ListDailyEnrolment extends PagedQuery<EnrolmentDayView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string, page: PageParams) {
    super(page);
    this.courseId = courseId;
  }
}
