import { DomainError } from '../event-sourcing/index.js';
import type { Term } from './terms/term.js';

export class CourseNotFound extends DomainError {
  constructor(courseId: string) {
    super('course_not_found', `There is no course "${courseId}". Define the course first.`, {
      kind: 'not_found',
      details: { courseId },
    });
  }
}

export class CourseExists extends DomainError {
  constructor(courseId: string) {
    super(
      'course_exists',
      `Course "${courseId}" is already defined. Choose another id, or update that course.`,
      { details: { courseId } },
    );
  }
}

export class CapacityUnchanged extends DomainError {
  constructor(courseId: string, capacity: number) {
    super('capacity_unchanged', `Course "${courseId}" already has a capacity of ${capacity}.`, {
      details: { courseId },
    });
  }
}

export class TermFixed extends DomainError {
  constructor(courseId: string, term: string | null) {
    const has = term === null ? 'has no term' : `belongs to term "${term}"`;
    super(
      'term_fixed',
      `Course "${courseId}" ${has}, and that cannot change. Define a new course for another term.`,
      { details: { courseId } },
    );
  }
}

export class CourseIsCancelled extends DomainError {
  constructor(courseId: string) {
    super('course_cancelled', `Course "${courseId}" is cancelled, and that is final.`, {
      details: { courseId },
    });
  }
}

export class EnrolmentNotOpen extends DomainError {
  /** `opensAt` is given while the opening is still to come. */
  constructor(courseId: string, opensAt: string | null) {
    const when = opensAt === null ? 'has closed' : `opens at ${opensAt}`;
    super('enrolment_closed', `Enrolment in "${courseId}" ${when}.`, {
      details: { courseId, opensAt },
    });
  }
}

export class TermNotFound extends DomainError {
  constructor(termId: string) {
    super('term_not_found', `There is no term "${termId}". Define the term first.`, {
      kind: 'not_found',
      details: { termId },
    });
  }
}

export class TermExists extends DomainError {
  constructor(termId: string) {
    super(
      'term_exists',
      `Term "${termId}" is already defined. Choose another id, or change that term.`,
      { details: { termId } },
    );
  }
}

export class TermEnded extends DomainError {
  constructor(courseId: string, { termId, endsAt }: Term) {
    super(
      'term_ended',
      `Course "${courseId}" is in term "${termId}", which ended at ${endsAt}. Only a registrar can still change its records.`,
      { details: { courseId, termId, endsAt } },
    );
  }
}
