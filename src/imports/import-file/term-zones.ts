import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ListCourses, ListTerms } from '../../courses/index.js';
import { everyPage } from '../../fields/index.js';
import type { Row } from '../reading/row-reader.js';
import type { Kind } from '../rows/kinds.js';

/** The terms that are defined when an import starts. */
export interface KnownTerms {
  readonly ids: readonly string[];
  /** The zone of the term that a row names, or of its course's. */
  readonly zoneOf: (row: Row) => string | undefined;
}

/** Looks the terms up once for a file, so that no row waits for a read. */
@Injectable()
export class TermZones {
  constructor(private readonly queries: QueryBus) {}

  async load({ dateColumn, required }: Kind): Promise<KnownTerms> {
    const ofTerm = new Map<unknown, string>();
    const ofCourse = new Map<unknown, string>();
    const ids: string[] = [];
    for await (const terms of everyPage((page) => this.queries.execute(new ListTerms(page)))) {
      for (const { termId, timeZone } of terms) ofTerm.set(termId, timeZone);
      ids.push(...terms.map(({ termId }) => termId));
    }
    if (dateColumn && required.includes('course_id') && ids.length > 0) {
      for await (const some of everyPage((page) => this.queries.execute(new ListCourses(page)))) {
        for (const { courseId, timeZone } of some) if (timeZone) ofCourse.set(courseId, timeZone);
      }
    }
    return {
      ids,
      zoneOf: ({ values }) => ofTerm.get(values.term) ?? ofCourse.get(values.course_id),
    };
  }
}
