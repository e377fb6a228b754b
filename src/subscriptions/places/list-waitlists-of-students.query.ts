import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds, PagesQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@DomainQuery('list-waitlists-of-students')
export class ListWaitlistsOfStudents extends PagesQuery<WaitlistPlaceView> {
  @IsIds() readonly studentIds: readonly string[];

  constructor(studentIds: readonly string[], page: PageParams) {
    super(page);
    this.studentIds = studentIds;
  }
}
