import { DomainEvent } from '../event-sourcing/index.js';

@DomainEvent('course.defined', { tags: { course: 'courseId' } })
export class CourseDefined {
  constructor(
    readonly courseId: string,
    readonly name: string,
    readonly capacity: number,
    readonly term: string | null,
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
