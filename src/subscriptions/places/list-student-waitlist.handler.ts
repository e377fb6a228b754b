import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { GetStudent } from '../../students/index.js';
import { ListStudentWaitlist } from './list-student-waitlist.query.js';
import { WaitlistPlace } from './waitlist-place.entity.js';
import { viewOf, type WaitlistPlaceView } from './waitlist-place.view.js';

@QueryHandler(ListStudentWaitlist)
export class ListStudentWaitlistHandler implements IQueryHandler<ListStudentWaitlist> {
  constructor(
    @InjectRepository(WaitlistPlace) private readonly places: Repository<WaitlistPlace>,
    private readonly queries: QueryBus,
  ) {}

  async execute({
    studentId,
    limit,
    after,
  }: ListStudentWaitlist): Promise<Page<WaitlistPlaceView>> {
    const { entities, raw } = await this.places
      .createQueryBuilder('own')
      .addSelect(
        (line) =>
          line
            .select('count(*)::int')
            .from(WaitlistPlace, 'other')
            .where('other.courseId = own.courseId AND other.joinedAt <= own.joinedAt'),
        'place',
      )
      .where({ studentId, courseId: idsAfter(after) })
      .orderBy('own.courseId')
      .limit(limit + 1)
      .getRawAndEntities<{ place: number }>();
    // An unknown student is an error, not an empty list.
    if (raw.length === 0) await this.queries.execute(new GetStudent(studentId));
    const views = raw.map(({ place }, index) => viewOf(entities[index] as WaitlistPlace, place));
    return pageOf(views, limit, (view) => view.courseId);
  }
}
