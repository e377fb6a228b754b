import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { GetStudent } from '../../students/index.js';
import type { Page } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';
import { ListStudentHistory } from './list-student-history.query.js';
import { Timeline } from './timeline.js';

@QueryHandler(ListStudentHistory)
export class ListStudentHistoryHandler implements IQueryHandler<ListStudentHistory> {
  constructor(
    private readonly timeline: Timeline,
    private readonly queries: QueryBus,
  ) {}

  async execute(query: ListStudentHistory): Promise<Page<HistoryEntryView>> {
    await this.queries.execute(new GetStudent(query.studentId));
    return this.timeline.of(`student:${query.studentId}`, query);
  }
}
