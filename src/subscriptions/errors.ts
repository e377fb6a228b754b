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
    super('course_full', `Course "${courseId}" has no free seat. Join its waitlist.`, {
      details: { courseId },
    });
  }
}

export class AlreadyWaiting extends DomainError {
  constructor(studentId: string, courseId: string) {
    super(
      'already_waiting',
      `Student "${studentId}" is already on the waitlist of "${courseId}".`,
      {
        details: { studentId, courseId },
      },
    );
  }
}

export class NotWaiting extends DomainError {
  constructor(studentId: string, courseId: string) {
    super('not_waiting', `Student "${studentId}" is not on the waitlist of "${courseId}".`, {
      details: { studentId, courseId },
    });
  }
}

export class SeatsAvailable extends DomainError {
  constructor(courseId: string) {
    super(
      'seats_available',
      `Course "${courseId}" has a free seat. Subscribe instead of waiting.`,
      {
        details: { courseId },
      },
    );
  }
}

export class WaitlistFull extends DomainError {
  constructor(courseId: string, limit: number) {
    super(
      'waitlist_full',
      `The waitlist of "${courseId}" has reached its limit of ${limit}. Try again later.`,
      {
        details: { courseId, limit },
      },
    );
  }
}
