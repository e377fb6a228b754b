import { type IQueryHandler, Query, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { GetCourse, GetCourses, overlap } from '../../courses/index.js';
import { DomainQuery } from '../../event-sourcing/index.js';
import { ID, IsId, tableOf } from '../../fields/index.js';
import { Subscription } from './subscription.entity.js';

const IDS_PER_QUERY = 1000;

export class ClashView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty({ ...ID, description: 'Their other course.' }) courseId!: string;
}

/** The students of a course who hold another of its term that meets at the same time. */
@DomainQuery('list-clashes')
export class ListClashes extends Query<ClashView[]> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}

@QueryHandler(ListClashes)
export class ListClashesHandler implements IQueryHandler<ListClashes> {
  constructor(
    @InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>,
    private readonly queries: QueryBus,
  ) {}

  async execute({ courseId }: ListClashes): Promise<ClashView[]> {
    const { term, meetings } = await this.queries.execute(new GetCourse(courseId));
    if (meetings.length === 0) return [];
    const table = tableOf(this.subscriptions);
    const others = await this.subscriptions.query<ClashView[]>(
      `SELECT student_id AS "studentId", other.course_id AS "courseId"
       FROM ${table} own JOIN ${table} other USING (student_id)
       WHERE own.course_id = $1 AND other.course_id <> $1 ORDER BY 1, 2`,
      [courseId],
    );
    const ids = [...new Set(others.map((other) => other.courseId))];
    const clashing = new Set<string>();
    while (ids.length > 0) {
      for (const other of await this.queries.execute(
        new GetCourses(ids.splice(0, IDS_PER_QUERY)),
      )) {
        if (other?.term === term && overlap(meetings, other.meetings)) clashing.add(other.courseId);
      }
    }
    return others.filter((other) => clashing.has(other.courseId));
  }
}
