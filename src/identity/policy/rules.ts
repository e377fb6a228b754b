import type { MessageClass } from '../../event-sourcing/index.js';
import type { Principal } from '../../platform/index.js';

/** Whether someone who is no admin may send a message. It runs before validation. */
export type Rule<Message = object> = (caller: Principal, message: Message) => boolean;

export const anyone: Rule = () => true;
export const signedIn: Rule = ({ roles }) => roles.length > 0;
export const registrars: Rule = ({ roles }) => roles.includes('registrar');
export const adminsOnly: Rule = () => false;

export const theStudent: Rule<{ readonly studentId: string }> = (caller, message) =>
  isStudent(caller, message.studentId);

export const registrarsOrTheStudent: Rule<{ readonly studentId: string }> = (caller, message) =>
  registrars(caller, message) || isStudent(caller, message.studentId);

export const registrarsOrTheStudents: Rule<{ readonly studentIds: readonly string[] }> = (
  caller,
  message,
) =>
  registrars(caller, message) ||
  (Array.isArray(message.studentIds) && message.studentIds.every((id) => isStudent(caller, id)));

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
