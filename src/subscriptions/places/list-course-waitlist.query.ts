import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@DomainQuery('list-course-waitlist')
export class ListCourseWaitlist extends PagedQuery<WaitlistPlaceView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string, page: PageParams) {
    super(page);
    this.courseId = courseId;
  }
}
