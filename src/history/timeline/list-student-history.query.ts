import { IsBoolean } from 'class-validator';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';

@DomainQuery('list-student-history')
export class ListStudentHistory extends PagedQuery<HistoryEntryView> {
  @IsId() readonly studentId: string;
  @IsBoolean() readonly newestFirst: boolean;

  constructor(studentId: string, page: PageParams, { newestFirst = false } = {}) {
    super(page);
    this.studentId = studentId;
    this.newestFirst = newestFirst;
  }
}
