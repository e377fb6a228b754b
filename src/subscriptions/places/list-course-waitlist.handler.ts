import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { LessThanOrEqual, MoreThan, Repository } from 'typeorm';
import { GetCourse } from '../../courses/index.js';
import { InvalidInput } from '../../event-sourcing/index.js';
import { decodeCursor, type Page, pageOf } from '../../platform/index.js';
import { ListCourseWaitlist } from './list-course-waitlist.query.js';
import { WaitlistPlace } from './waitlist-place.entity.js';
import { viewOf, type WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListCourseWaitlist)
export class ListCourseWaitlistHandler implements IQueryHandler<ListCourseWaitlist> {
  constructor(
    @InjectRepository(WaitlistPlace) private readonly places: Repository<WaitlistPlace>,
    private readonly queries: QueryBus,
  ) {}

  async execute({ courseId, limit, after }: ListCourseWaitlist): Promise<Page<WaitlistPlaceView>> {
    const last = after ? positionOf(after) : '0';
    const rows = await this.places.find({
      where: { courseId, joinedAt: MoreThan(last) },
      order: { joinedAt: 'ASC' },
      take: limit + 1,
    });
    // An unknown course is an error, not an empty list.
    if (rows.length === 0) await this.queries.execute(new GetCourse(courseId));
    const ahead = after
      ? await this.places.countBy({ courseId, joinedAt: LessThanOrEqual(last) })
      : 0;
    const { items, next } = pageOf(rows, limit, (row) => row.joinedAt);
    return { items: items.map((row, index) => viewOf(row, ahead + index + 1)), next };
  }
}

function positionOf(after: string): string {
  const [position] = decodeCursor(after);
  if (/^\d{1,16}$/.test(position)) return position;
  const message = 'after must be the "next" of an earlier page of this list';
  throw new InvalidInput([{ field: 'after', message }]);
}
