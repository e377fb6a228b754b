import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { GetCourse } from '../../courses/index.js';
import type { Page } from '../../platform/index.js';
import type { HistoryEntryView } from './history-entry.view.js';
import { ListCourseHistory } from './list-course-history.query.js';
import { Timeline } from './timeline.js';

@QueryHandler(ListCourseHistory)
export class ListCourseHistoryHandler implements IQueryHandler<ListCourseHistory> {
  constructor(
    private readonly timeline: Timeline,
    private readonly queries: QueryBus,
  ) {}

  async execute(query: ListCourseHistory): Promise<Page<HistoryEntryView>> {
    await this.queries.execute(new GetCourse(query.courseId));
    return this.timeline.of(`course:${query.courseId}`, query);
  }
}
