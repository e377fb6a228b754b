import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';

@DomainQuery('list-course-history')
export class ListCourseHistory extends PagedQuery<HistoryEntryView> {
  @IsId() readonly courseId: string;

  constructor(courseId: string, page: PageParams) {
    super(page);
    this.courseId = courseId;
  }
}
