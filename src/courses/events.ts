import { DomainEvent } from '../event-sourcing/index.js';
import type { CourseFields } from './details.js';
import type { TermFields } from './terms/term.js';

/** `opensAt` and `closesAt` bound its enrolment, as ISO 8601 times in UTC. */
@DomainEvent('course.defined', { tags: { course: 'courseId' } })
export class CourseDefined {
  constructor(
    readonly courseId: string,
    readonly name: string,
    readonly capacity: number,
    readonly term: string | null,
    readonly opensAt: string | null = null,
    readonly closesAt: string | null = null,
  ) {}
}

@DomainEvent('course.renamed', { tags: { course: 'courseId' } })
export class CourseRenamed {
  constructor(
    readonly courseId: string,
    readonly name: string,
  ) {}
}

@DomainEvent('course.capacity-changed', { tags: { course: 'courseId' } })
export class CourseCapacityChanged {
  constructor(
    readonly courseId: string,
    readonly capacity: number,
    readonly formerCapacity: number,
  ) {}
}

@DomainEvent('course.enrolment-opened', { tags: { course: 'courseId' } })
export class EnrolmentOpened {
  constructor(readonly courseId: string) {}
}

/** `closesAt` is the term's date that closed it, and is left out where the course's own did. */
@DomainEvent('course.enrolment-closed', { tags: { course: 'courseId' } })
export class EnrolmentClosed {
  constructor(
    readonly courseId: string,
    readonly closesAt?: string,
  ) {}
}

@DomainEvent('course.cancelled', { tags: { course: 'courseId' } })
export class CourseCancelled {
  constructor(readonly courseId: string) {}
}

/** Holds only the fields that changed. `former` is empty for those given with the definition. */
@DomainEvent('course.changed', { tags: { course: 'courseId' } })
export class CourseChanged {
  constructor(
    readonly courseId: string,
    readonly changes: Partial<CourseFields>,
    readonly former: Partial<CourseFields>,
  ) {}
}

/** Its dates are ISO 8601 times in UTC. */
@DomainEvent('term.defined', { tags: { term: 'termId' } })
export class TermDefined {
  constructor(
    readonly termId: string,
    readonly fields: TermFields,
  ) {}
}

/** Holds only the fields that changed. */
@DomainEvent('term.changed', { tags: { term: 'termId' } })
export class TermChanged {
  constructor(
    readonly termId: string,
    readonly changes: Partial<TermFields>,
    readonly former: Partial<TermFields>,
  ) {}
}
