import { DomainError } from '../event-sourcing/index.js';

export class StudentNotFound extends DomainError {
  constructor(studentId: string) {
    super('student_not_found', `There is no student "${studentId}". Register the student first.`, {
      kind: 'not_found',
      details: { studentId },
    });
  }
}

export class StudentExists extends DomainError {
  constructor(studentId: string) {
    super(
      'student_exists',
      `Student "${studentId}" is already registered. Choose another id, or update that student.`,
      { details: { studentId } },
    );
  }
}

export class EmailTaken extends DomainError {
  constructor() {
    super('email_taken', 'Another student has this e-mail address. Use a different one.');
  }
}

export class StudentHasWithdrawn extends DomainError {
  constructor(studentId: string) {
    super('student_withdrawn', `Student "${studentId}" has withdrawn, and that is final.`, {
      details: { studentId },
    });
  }
}

/** Erasure includes withdrawal, and has its code. */
export class StudentIsErased extends DomainError {
  constructor(studentId: string) {
    super('student_withdrawn', `Student "${studentId}" has been erased, and that is final.`, {
      details: { studentId, erased: true },
    });
  }
}
