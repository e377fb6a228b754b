import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { GetStudent } from '../../students/index.js';
import type { Page } from '../../platform/index.js';
import { ListStudentWaitlist } from './list-student-waitlist.query.js';
import { WaitlistPages } from './waitlist-pages.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListStudentWaitlist)
export class ListStudentWaitlistHandler implements IQueryHandler<ListStudentWaitlist> {
  constructor(
    private readonly pages: WaitlistPages,
    private readonly queries: QueryBus,
  ) {}

  async execute(query: ListStudentWaitlist): Promise<Page<WaitlistPlaceView>> {
    const [page] = await this.pages.ofStudents([query.studentId], query);
    if (page?.items.length) return page;
    // An unknown student is an error, not an empty list.
    await this.queries.execute(new GetStudent(query.studentId));
    return { items: [], next: null };
  }
}
