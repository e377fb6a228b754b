import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { inOrderOf } from '../../fields/index.js';
import { NO_DETAILS } from '../details.js';
import { TermRow } from '../terms/term.entity.js';
import { CourseDetailsRow } from './course-details.entity.js';
import { Course } from './course.entity.js';
import { type CourseView, viewOf } from './course.view.js';

type Joined = Course & { details?: CourseDetailsRow | null; ownTerm?: TermRow | null };

/** Reads courses with their details and terms, in one statement. */
@Injectable()
export class CourseViews {
  constructor(
    @InjectRepository(Course) private readonly courses: Repository<Course>,
    private readonly clock: Clock,
  ) {}

  /** In no order. An unknown id finds nothing. */
  async of(courseIds: readonly string[]): Promise<CourseView[]> {
    const rows: Joined[] = await this.courses
      .createQueryBuilder('course')
      .leftJoinAndMapOne(
        'course.details',
        CourseDetailsRow,
        'own',
        'own.courseId = course.courseId',
      )
      .leftJoinAndMapOne('course.ownTerm', TermRow, 'term', 'term.termId = course.term')
      .where('course.courseId = ANY(:courseIds)', { courseIds })
      .getMany();
    const now = this.clock.now();
    return rows.map(({ details, ownTerm, ...course }) =>
      viewOf(
        course.courseId,
        { ...course, details: details ?? NO_DETAILS },
        ownTerm ?? undefined,
        now,
      ),
    );
  }

  /** In the order of the rows. */
  async ofRows(rows: readonly { courseId: string }[]): Promise<CourseView[]> {
    const ids = rows.map(({ courseId }) => courseId);
    return inOrderOf(ids, await this.of(ids), (view) => view.courseId).filter(
      (view) => view !== null,
    );
  }
}
