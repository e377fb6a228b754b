import { DomainEvent } from '../event-sourcing/index.js';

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

@DomainEvent('course.enrolment-closed', { tags: { course: 'courseId' } })
export class EnrolmentClosed {
  constructor(readonly courseId: string) {}
}

@DomainEvent('course.cancelled', { tags: { course: 'courseId' } })
export class CourseCancelled {
  constructor(readonly courseId: string) {}
}
