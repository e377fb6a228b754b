import { CourseIsCancelled, EnrolmentNotOpen } from '../errors.js';

export const COURSE_STATUSES = ['scheduled', 'open', 'closed', 'cancelled'] as const;
export type CourseStatus = (typeof COURSE_STATUSES)[number];

/** When a course takes students. */
export interface Enrolment {
  readonly opensAt: string | null;
  readonly closesAt: string | null;
  /** Set once the log says so, which no clock that runs behind can undo. */
  readonly ended: 'closed' | 'cancelled' | null;
}

/** Follows the clock, since the opening and the closing may be recorded late. */
export function statusAt({ opensAt, closesAt, ended }: Enrolment, now: Date): CourseStatus {
  if (ended) return ended;
  if (closesAt !== null && now.getTime() >= Date.parse(closesAt)) return 'closed';
  return opensAt !== null && now.getTime() < Date.parse(opensAt) ? 'scheduled' : 'open';
}

export function requireOpen(courseId: string, enrolment: Enrolment, now: Date): void {
  const status = statusAt(enrolment, now);
  if (status === 'open') return;
  if (status === 'cancelled') throw new CourseIsCancelled(courseId);
  throw new EnrolmentNotOpen(courseId, status === 'scheduled' ? enrolment.opensAt : null);
}
