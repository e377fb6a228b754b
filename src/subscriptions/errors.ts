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
  constructor(studentId: string, courseId: string, term: string | null, limit: number) {
    const scope = term === null ? 'with no term' : `in term "${term}"`;
    super(
      'student_course_limit',
      `Student "${studentId}" has reached the limit of ${limit} for courses ${scope}. Drop or swap one.`,
      { details: { studentId, courseId, term, limit } },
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

export class StudentOnHold extends DomainError {
  constructor(studentId: string, courseId: string, holdIds: readonly string[]) {
    super(
      'student_on_hold',
      `Student "${studentId}" has a hold, and cannot take a place in "${courseId}" until it is lifted.`,
      { details: { studentId, courseId, holdIds } },
    );
  }
}

export class CreditLimit extends DomainError {
  constructor(studentId: string, courseId: string, credits: number, limit: number) {
    super(
      'credit_limit',
      `With "${courseId}", student "${studentId}" would have ${credits} credits in the term, and the limit is ${limit}. Drop a course.`,
      { details: { studentId, courseId, credits, limit } },
    );
  }
}

export class TimeClash extends DomainError {
  constructor(studentId: string, courseId: string, otherCourseId: string) {
    super(
      'time_clash',
      `Course "${courseId}" meets at the same time as "${otherCourseId}". Choose one of them.`,
      { details: { studentId, courseId, otherCourseId } },
    );
  }
}

export class SectionTaken extends DomainError {
  constructor(studentId: string, courseId: string, otherCourseId: string, sectionOf: string) {
    super(
      'section_taken',
      `Courses "${courseId}" and "${otherCourseId}" are both sections of "${sectionOf}". Choose one of them.`,
      { details: { studentId, courseId, otherCourseId, sectionOf } },
    );
  }
}

export class SectionRequired extends DomainError {
  constructor(studentId: string, courseId: string, requires: string) {
    super(
      'section_required',
      `Course "${courseId}" goes with a section of "${requires}". Add or drop both in one registration.`,
      { details: { studentId, courseId, requires } },
    );
  }
}

export class DropClosed extends DomainError {
  constructor(studentId: string, courseId: string, closedAt: string) {
    super(
      'drop_closed',
      `Course "${courseId}" could be dropped until ${closedAt}. Ask a registrar.`,
      {
        details: { studentId, courseId, closedAt },
      },
    );
  }
}
