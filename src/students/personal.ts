/** Whose personal data a student's events, commands and rows hold. */
export const THE_STUDENT = { student: 'studentId' } as const;

export const ERASED_NAME = 'Erased student';

/** Stands in for the reason of a hold or a waiver. */
export const ERASED_REASON = 'Erased';
