/** Whose personal data a student's events, commands and rows hold. */
export const THE_STUDENT = { student: 'studentId' } as const;

export const ERASED_NAME = 'Erased student';
