import { IsBoolean } from 'class-validator';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';

@DomainQuery('list-course-history')
export class ListCourseHistory extends PagedQuery<HistoryEntryView> {
  @IsId() readonly courseId: string;
  @IsBoolean() readonly newestFirst: boolean;

  constructor(courseId: string, page: PageParams, { newestFirst = false } = {}) {
    super(page);
    this.courseId = courseId;
    this.newestFirst = newestFirst;
  }
}
