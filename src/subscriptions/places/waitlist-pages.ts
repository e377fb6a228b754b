import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { InvalidInput } from '../../event-sourcing/index.js';
import { pagesOf, tableOf } from '../../fields/index.js';
import { decodeCursor, type Page, type PageParams } from '../../platform/index.js';
import { WaitlistPlace } from './waitlist-place.entity.js';
import { viewOf, type WaitlistPlaceView } from './waitlist-place.view.js';

type Row = WaitlistPlace & { place: number };

const FIELDS = `own.student_id AS "studentId", own.course_id AS "courseId",
  own.joined_at::text AS "joinedAt", own.expires_at AS "expiresAt"`;

/** Reads a page of places for each of several courses or students, in one statement. */
@Injectable()
export class WaitlistPages {
  constructor(
    @InjectRepository(WaitlistPlace) private readonly places: Repository<WaitlistPlace>,
  ) {}

  async ofCourses(
    ids: readonly string[],
    { limit, after }: PageParams,
  ): Promise<Page<WaitlistPlaceView>[]> {
    const table = tableOf(this.places);
    const rows = await this.places.query<Row[]>(
      `SELECT ${FIELDS},
         (ahead + row_number() OVER (PARTITION BY wanted.id ORDER BY own.joined_at))::int AS place
       FROM unnest($1::text[]) wanted (id),
         LATERAL (SELECT count(*) AS ahead FROM ${table}
           WHERE course_id = wanted.id AND joined_at <= $2) passed,
         LATERAL (SELECT * FROM ${table}
           WHERE course_id = wanted.id AND joined_at > $2 ORDER BY joined_at LIMIT $3) own
       ORDER BY own.joined_at`,
      [[...new Set(ids)], after ? positionOf(after) : '0', limit + 1],
    );
    return pagesOf(rows, { owner: 'courseId', key: 'joinedAt' }, ids, limit).map(viewsOf);
  }

  async ofStudents(
    ids: readonly string[],
    { limit, after }: PageParams,
  ): Promise<Page<WaitlistPlaceView>[]> {
    const table = tableOf(this.places);
    const rows = await this.places.query<Row[]>(
      `SELECT ${FIELDS}, (SELECT count(*)::int FROM ${table}
         WHERE course_id = own.course_id AND joined_at <= own.joined_at) AS place
       FROM unnest($1::text[]) wanted (id),
         LATERAL (SELECT * FROM ${table}
           WHERE student_id = wanted.id AND course_id > $2 ORDER BY course_id LIMIT $3) own
       ORDER BY own.course_id`,
      [[...new Set(ids)], after ? decodeCursor(after)[0] : '', limit + 1],
    );
    return pagesOf(rows, { owner: 'studentId', key: 'courseId' }, ids, limit).map(viewsOf);
  }
}

function viewsOf({ items, next }: Page<Row>): Page<WaitlistPlaceView> {
  return { items: items.map((row) => viewOf(row, row.place)), next };
}

function positionOf(after: string): string {
  const [position] = decodeCursor(after);
  if (/^\d{1,16}$/.test(position)) return position;
  const message = 'after must be the "next" of an earlier page of this list';
  throw new InvalidInput([{ field: 'after', message }]);
}
