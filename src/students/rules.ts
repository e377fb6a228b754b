import type { Student } from './directory/student.entity.js';
import { EmailTaken, StudentHasWithdrawn, StudentIsErased, StudentNotFound } from './errors.js';
import { StudentEmailChanged, StudentRegistered, StudentRenamed } from './events.js';
import { type Details, lastClaim, studentDetails, type StudentStanding } from './folds.js';
import type { HashedEmail } from './student-hashes.js';

type DetailFolds = {
  details: ReturnType<typeof studentDetails>;
  claim: ReturnType<typeof lastClaim>;
};

/** No event carries this tag, so its fold stays empty and is cached once for all. */
const NO_MAILBOX = 'none';

export function detailFolds(studentId: string, email?: HashedEmail): DetailFolds {
  return {
    details: studentDetails({ student: studentId }),
    claim: lastClaim({ email: email?.mailboxHash ?? NO_MAILBOX }),
  };
}

export function requireRegistered(studentId: string, standing: StudentStanding): void {
  if (standing === 'unknown') throw new StudentNotFound(studentId);
  if (standing === 'withdrawn') throw new StudentHasWithdrawn(studentId);
}

function requireFree({ mailboxHash }: HashedEmail, claim: string | null): void {
  if (mailboxHash !== null && claim === mailboxHash) throw new EmailTaken();
}

export function register(
  studentId: string,
  name: string,
  email: HashedEmail,
  claim: string | null,
): StudentRegistered {
  requireFree(email, claim);
  return new StudentRegistered(studentId, name, email.email, email.mailboxHash);
}

/**
 * The events for what differs from the current details: none when all is as asked.
 * @param seen The directory's row, read before the decision. Once another change has come in
 * between it tells nothing, and all that is asked for is recorded.
 */
export function change(
  studentId: string,
  { details, claim }: { details: Details; claim: string | null },
  { name, email }: { name?: string; email?: HashedEmail },
  seen: Pick<Student, 'name' | 'email' | 'revision'> | null,
): (StudentRenamed | StudentEmailChanged)[] {
  if (details.erased) throw new StudentIsErased(studentId);
  const current = seen?.revision === details.revision ? seen : undefined;
  const currentEmail = details.mailboxHash === null ? null : current?.email;
  const events = [];
  if (name !== undefined && name !== current?.name)
    events.push(new StudentRenamed(studentId, name));
  if (email && email.email !== currentEmail) {
    const { mailboxHash } = email;
    if (mailboxHash !== details.mailboxHash) requireFree(email, claim);
    events.push(new StudentEmailChanged(studentId, email.email, mailboxHash, details.mailboxHash));
  }
  return events;
}
