import { DomainError } from '../event-sourcing/index.js';

export class AlreadySubscribed extends DomainError {
  constructor(studentId: string, courseId: string) {
    super('already_subscribed', `Student "${studentId}" already has a seat in "${courseId}".`, {
      details: { studentId, courseId },
    });
  }
}

export class NotSubscribed extends DomainError {
  constructor(studentId: string, courseId: string) {
    super('not_subscribed', `Student "${studentId}" has no seat in "${courseId}" to give up.`, {
      details: { studentId, courseId },
    });
  }
}

export class StudentCourseLimit extends DomainError {
  constructor(studentId: string, term: string | null, limit: number) {
    const scope = term === null ? 'with no term' : `in term "${term}"`;
    super(
      'student_course_limit',
      `Student "${studentId}" has reached the limit of ${limit} for courses ${scope}. Drop or swap one.`,
      { details: { studentId, term, limit } },
    );
  }
}

export class CourseFull extends DomainError {
  constructor(courseId: string) {
    super('course_full', `Course "${courseId}" has no free seat.`, { details: { courseId } });
  }
}
