import type { MessageClass } from '../../event-sourcing/index.js';
import type { Principal, Settings } from '../../platform/index.js';
import type { Teaching } from '../../subscriptions/index.js';

/** What a rule may consult, beside the caller and the message. */
export interface Facts {
  readonly settings: Settings;
  readonly teaching: Teaching;
}

/** Whether someone who is no admin may send a message. It runs before validation. */
export type Rule<Message = object> = (
  caller: Principal,
  message: Message,
  facts: Facts,
) => boolean | Promise<boolean>;

export const anyone: Rule = () => true;
export const signedIn: Rule = ({ roles }) => roles.length > 0;
export const registrars = ({ roles }: Principal): boolean => roles.includes('registrar');
export const adminsOnly: Rule = () => false;

export const theStudent: Rule<{ readonly studentId: string }> = (caller, message) =>
  isStudent(caller, message.studentId);

export const registrarsOrTheStudent: Rule<{ readonly studentId: string }> = (caller, message) =>
  registrars(caller) || isStudent(caller, message.studentId);

export const registrarsOrTheStudents: Rule<{ readonly studentIds: readonly string[] }> = (
  caller,
  message,
) =>
  registrars(caller) ||
  (Array.isArray(message.studentIds) && message.studentIds.every((id) => isStudent(caller, id)));

export const registrarsOrTheStudentIfAllowed: Rule<{ readonly studentId: string }> = (
  caller,
  { studentId },
  { settings },
) => registrars(caller) || (settings.studentsEditDetails && isStudent(caller, studentId));

export const registrarsOrTheStudentWithNoWaiver: Rule<{
  readonly studentId: string;
  readonly waive?: readonly string[] | null;
}> = (caller, { studentId, waive }) =>
  registrars(caller) || (isStudent(caller, studentId) && !waive?.length);

export const registrarsOrTheAccount: Rule<{ readonly accountId: string }> = (caller, message) =>
  registrars(caller) || (caller.accountId !== undefined && caller.accountId === message.accountId);

export const registrarsOrItsInstructors: Rule<{ readonly courseId: string }> = (
  caller,
  { courseId },
  facts,
) => registrarsOrTheirInstructors(caller, { courseIds: [courseId] }, facts);

export const registrarsOrTheirInstructors: Rule<{ readonly courseIds: readonly string[] }> = (
  caller,
  { courseIds },
  { teaching },
) =>
  registrars(caller) ||
  (isInstructor(caller) && isIds(courseIds) && teaching.hasCourses(caller.accountId, courseIds));

/** A roster shows names, so an instructor may look up the students who are on one of theirs. */
export const registrarsOrTheStudentsOrTheirInstructors: Rule<{
  readonly studentIds: readonly string[];
}> = (caller, { studentIds }, facts) =>
  registrarsOrTheStudents(caller, { studentIds }, facts) ||
  (isInstructor(caller) &&
    isIds(studentIds) &&
    facts.teaching.hasStudents(caller.accountId, studentIds));

function isInstructor(caller: Principal): caller is Principal & { accountId: string } {
  return caller.accountId !== undefined && caller.roles.includes('instructor');
}

function isIds(value: unknown): boolean {
  return (
    Array.isArray(value) && value.length <= 1000 && value.every((id) => typeof id === 'string')
  );
}

function isStudent({ roles, studentId }: Principal, wanted: unknown): boolean {
  return studentId !== undefined && studentId === wanted && roles.includes('student');
}

/** Pairs messages with their rule. It compiles only if each has the fields that the rule reads. */
export function allow<Message extends object>(
  rule: Rule<Message>,
  messages: readonly MessageClass<NoInfer<Message>>[],
): [MessageClass, Rule][] {
  return messages.map((message) => [message, rule as Rule]);
}
