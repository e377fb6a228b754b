import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '../../platform/index.js';
import { ListWaitlistsOfCourses } from './list-waitlists-of-courses.query.js';
import { WaitlistPages } from './waitlist-pages.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListWaitlistsOfCourses)
export class ListWaitlistsOfCoursesHandler implements IQueryHandler<ListWaitlistsOfCourses> {
  constructor(private readonly pages: WaitlistPages) {}

  execute(query: ListWaitlistsOfCourses): Promise<Page<WaitlistPlaceView>[]> {
    return this.pages.ofCourses(query.courseIds, query);
  }
}
