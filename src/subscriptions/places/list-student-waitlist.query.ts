import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@DomainQuery('list-student-waitlist')
export class ListStudentWaitlist extends PagedQuery<WaitlistPlaceView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string, page: PageParams) {
    super(page);
    this.studentId = studentId;
  }
}
