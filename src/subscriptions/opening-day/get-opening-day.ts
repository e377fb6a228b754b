import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Course } from '../../courses/index.js';
import { Clock, DomainQuery, EventReader } from '../../event-sourcing/index.js';
import { IsTerm, Omittable, tableOf } from '../../fields/index.js';
import { StudentSubscribed } from '../events.js';
import { CourseSeats } from '../seats/course-seats.entity.js';
import { SeatsView } from '../seats/seats.view.js';
import { RefusalCounts } from './refusal-counts.js';

const TOP = 10;
const MINUTE_MS = 60_000;

export class RefusalCountView {
  @ApiProperty({ example: 'course_full' }) rule!: string;
  @ApiProperty({ type: 'integer' }) count!: number;
}

export class OpeningDayView {
  @ApiProperty({ type: 'integer', description: 'Seats taken in the last minute.' })
  registrationsPerMinute!: number;

  @ApiProperty({ type: [RefusalCountView], description: 'By this instance, since it started.' })
  refusals!: RefusalCountView[];

  @ApiProperty({ type: [SeatsView] }) fullestCourses!: SeatsView[];
  @ApiProperty({ type: [SeatsView] }) longestLines!: SeatsView[];
}

/** The figures that a registrar watches while students register. */
@DomainQuery('get-opening-day')
export class GetOpeningDay extends Query<OpeningDayView> {
  /** Ranks only the courses whose `term` is this. */
  @Omittable() @IsTerm() readonly term?: string;

  constructor(term?: string) {
    super();
    this.term = term;
  }
}

@QueryHandler(GetOpeningDay)
export class GetOpeningDayHandler implements IQueryHandler<GetOpeningDay> {
  constructor(
    @InjectRepository(CourseSeats) private readonly seats: Repository<CourseSeats>,
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly refusals: RefusalCounts,
    private readonly log: EventReader,
    private readonly clock: Clock,
  ) {}

  async execute({ term }: GetOpeningDay): Promise<OpeningDayView> {
    const after = await this.lastPositionAt(this.clock.now().getTime() - MINUTE_MS);
    return {
      registrationsPerMinute: await this.log.count([{ types: [StudentSubscribed] }], { after }),
      refusals: await this.refusals.byRule(),
      fullestCourses: await this.top('taken::float / seats.capacity', term),
      longestLines: await this.top('waiting + offered', term),
    };
  }

  private top(measure: string, term: string | undefined): Promise<SeatsView[]> {
    return this.seats.query(
      `SELECT course_id AS "courseId", seats.capacity, taken, offered, waiting
       FROM ${tableOf(this.seats)} seats JOIN ${tableOf(this.courses)} USING (course_id)
       WHERE ${measure} > 0 AND ($1::text IS NULL OR term = $1)
       ORDER BY ${measure} DESC, course_id LIMIT ${TOP}`,
      [term ?? null],
    );
  }

  /** Bisects the log, whose events are in the order of their times. */
  private async lastPositionAt(time: number): Promise<number> {
    let [low, high] = [0, await this.log.head()];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      let isLater = true;
      const one = { after: middle - 1, limit: 1, sealed: true };
      for await (const { recordedAt } of this.log.readStored([], one)) {
        isLater = recordedAt.getTime() > time;
      }
      if (isLater) high = middle - 1;
      else low = middle;
    }
    return low;
  }
}
