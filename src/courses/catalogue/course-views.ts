import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { NO_DETAILS } from '../details.js';
import { termOf } from '../folds.js';
import { TermRow } from '../terms/term.entity.js';
import { CourseDetailsRow } from './course-details.entity.js';
import type { Course } from './course.entity.js';
import { type CourseView, viewOf } from './course.view.js';

/** Completes rows of the catalogue with their details and terms. */
@Injectable()
export class CourseViews {
  constructor(
    @InjectRepository(CourseDetailsRow) private readonly details: Repository<CourseDetailsRow>,
    @InjectRepository(TermRow) private readonly terms: Repository<TermRow>,
    private readonly clock: Clock,
  ) {}

  async of(courses: readonly Course[]): Promise<CourseView[]> {
    if (courses.length === 0) return [];
    const termIds = [...new Set(courses.flatMap(({ term }) => term ?? []))];
    const [detailRows, termRows] = await Promise.all([
      this.details.findBy({ courseId: In(courses.map(({ courseId }) => courseId)) }),
      termIds.length === 0 ? [] : this.terms.findBy({ termId: In(termIds) }),
    ]);
    const detailsOf = new Map(detailRows.map((row) => [row.courseId, row]));
    const terms = new Map(termRows.map((row) => [row.termId, row]));
    const now = this.clock.now();
    return courses.map((course) => {
      const details = detailsOf.get(course.courseId) ?? NO_DETAILS;
      return viewOf(course.courseId, { ...course, details }, termOf(course, terms), now);
    });
  }
}
