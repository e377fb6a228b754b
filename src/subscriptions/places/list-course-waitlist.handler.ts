import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { GetCourse } from '../../courses/index.js';
import type { Page } from '../../platform/index.js';
import { ListCourseWaitlist } from './list-course-waitlist.query.js';
import { WaitlistPages } from './waitlist-pages.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListCourseWaitlist)
export class ListCourseWaitlistHandler implements IQueryHandler<ListCourseWaitlist> {
  constructor(
    private readonly pages: WaitlistPages,
    private readonly queries: QueryBus,
  ) {}

  async execute(query: ListCourseWaitlist): Promise<Page<WaitlistPlaceView>> {
    const [page] = await this.pages.ofCourses([query.courseId], query);
    if (page?.items.length) return page;
    // An unknown course is an error, not an empty list.
    await this.queries.execute(new GetCourse(query.courseId));
    return { items: [], next: null };
  }
}
