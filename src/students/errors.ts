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
    super(
      'student_withdrawn',
      `Student "${studentId}" has withdrawn. A registrar can reinstate them.`,
      {
        details: { studentId },
      },
    );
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

export class StudentNotWithdrawn extends DomainError {
  constructor(studentId: string) {
    super(
      'student_not_withdrawn',
      `Student "${studentId}" has not withdrawn, so needs no reinstatement.`,
      {
        details: { studentId },
      },
    );
  }
}

export class HoldExists extends DomainError {
  constructor(studentId: string, holdId: string) {
    super(
      'hold_exists',
      `Student "${studentId}" already has the hold "${holdId}". Lift it, or choose another id.`,
      { details: { studentId, holdId } },
    );
  }
}

export class HoldNotFound extends DomainError {
  constructor(studentId: string, holdId: string) {
    super('hold_not_found', `Student "${studentId}" has no hold "${holdId}" to lift.`, {
      kind: 'not_found',
      details: { studentId, holdId },
    });
  }
}

export class TooManyHolds extends DomainError {
  constructor(studentId: string, limit: number) {
    super(
      'hold_limit',
      `Student "${studentId}" has reached the limit of ${limit} holds. Lift one.`,
      {
        details: { studentId, limit },
      },
    );
  }
}
