import { EmailTaken, StudentHasWithdrawn, StudentNotFound } from './errors.js';
import { StudentEmailChanged, StudentRegistered, StudentRenamed } from './events.js';
import { type HashedDetails, hashedDetails, lastClaim, type StudentStanding } from './folds.js';
import type { HashedEmail, HashedName } from './student-hashes.js';

type DetailFolds = {
  details: ReturnType<typeof hashedDetails>;
  claim: ReturnType<typeof lastClaim>;
};

/** No event carries this tag, so its fold stays empty and is cached once for all. */
const NO_MAILBOX = 'none';

export function detailFolds(studentId: string, email?: HashedEmail): DetailFolds {
  return {
    details: hashedDetails({ student: studentId }),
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
  { name, nameHash }: HashedName,
  email: HashedEmail,
  claim: string | null,
): StudentRegistered {
  requireFree(email, claim);
  const { emailHash, mailboxHash } = email;
  return new StudentRegistered(studentId, name, nameHash, email.email, emailHash, mailboxHash);
}

/** The events for what differs from the current details: none when all is as asked. */
export function change(
  studentId: string,
  current: HashedDetails,
  { name, email }: { name?: HashedName; email?: HashedEmail },
  claim: string | null,
): (StudentRenamed | StudentEmailChanged)[] {
  const events = [];
  if (name && name.nameHash !== current.nameHash) {
    events.push(new StudentRenamed(studentId, name.name, name.nameHash));
  }
  if (email && email.emailHash !== current.emailHash) {
    const { emailHash, mailboxHash } = email;
    if (mailboxHash !== current.mailboxHash) requireFree(email, claim);
    events.push(
      new StudentEmailChanged(studentId, email.email, emailHash, mailboxHash, current.mailboxHash),
    );
  }
  return events;
}
