import { fold } from '../event-sourcing/index.js';
import {
  HoldLifted,
  HoldPlaced,
  StudentEmailChanged,
  StudentErased,
  StudentRegistered,
  StudentReinstated,
  StudentRenamed,
  StudentWithdrawn,
} from './events.js';

export type StudentStanding = 'unknown' | 'registered' | 'withdrawn';

export const studentStanding = fold<StudentStanding, 'student'>({
  tags: ['student'],
  initial: 'unknown',
})
  .on([StudentRegistered, StudentReinstated], () => 'registered')
  .on(StudentWithdrawn, () => 'withdrawn');

/** All that a decision can know of a student's name and address. */
export interface Details {
  /** The id of the event that changed either last. */
  readonly revision: string;
  readonly mailboxHash: string | null;
  readonly erased: boolean;
}

export const studentDetails = fold({ tags: ['student'], initial: null as Details | null })
  .on([StudentRegistered, StudentEmailChanged], (details, { mailboxHash }, { id }) => ({
    revision: id,
    mailboxHash,
    erased: details?.erased ?? false,
  }))
  .on(StudentRenamed, (details, _, { id }) => details && { ...details, revision: id })
  .on(StudentErased, (details) => details && { ...details, mailboxHash: null, erased: true });

/**
 * The mailbox that the last student to touch this one ended up with. That is this same mailbox
 * exactly when it is taken: whoever freed it has moved on to another, or to none.
 */
export const lastClaim = fold({ tags: ['email'], initial: null as string | null })
  .on([StudentRegistered, StudentEmailChanged], (_, { mailboxHash }) => mailboxHash)
  .on(StudentErased, () => null);

/** The ids of a student's holds. */
export const holdIds = fold({ tags: ['student'], initial: [] as readonly string[] })
  .on(HoldPlaced, (ids, { holdId }) => [...ids, holdId])
  .on(HoldLifted, (ids, { holdId }) => ids.filter((id) => id !== holdId));
