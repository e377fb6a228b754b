import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds, PagesQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@DomainQuery('list-waitlists-of-courses')
export class ListWaitlistsOfCourses extends PagesQuery<WaitlistPlaceView> {
  @IsIds() readonly courseIds: readonly string[];

  constructor(courseIds: readonly string[], page: PageParams) {
    super(page);
    this.courseIds = courseIds;
  }
}
