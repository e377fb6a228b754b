import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '../../platform/index.js';
import { ListWaitlistsOfStudents } from './list-waitlists-of-students.query.js';
import { WaitlistPages } from './waitlist-pages.js';
import type { WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListWaitlistsOfStudents)
export class ListWaitlistsOfStudentsHandler implements IQueryHandler<ListWaitlistsOfStudents> {
  constructor(private readonly pages: WaitlistPages) {}

  execute(query: ListWaitlistsOfStudents): Promise<Page<WaitlistPlaceView>[]> {
    return this.pages.ofStudents(query.studentIds, query);
  }
}
