import { InvalidInput } from '../event-sourcing/index.js';
import { type CourseFields, NO_DETAILS, type WantedFields } from './details.js';
import { closingDue } from './enrolment/enrolment.js';
import { CourseIsCancelled } from './errors.js';
import { CourseChanged, CourseDefined, CourseRenamed } from './events.js';
import type { CourseState } from './folds.js';
import { tidyMeetings } from './meetings.js';
import { revisionOf } from './revision.js';
import type { Term } from './terms/term.js';

/** The events of a new course. One with no details is a single `CourseDefined`. */
export function define(
  courseId: string,
  wanted: WantedFields & { name: string; capacity: number; term?: string | null },
): object[] {
  const { name, capacity, term = null } = wanted;
  const { opensAt = null, closesAt = null, ...details } = tidy(wanted);
  requireWindow({ opensAt, closesAt });
  const defined = new CourseDefined(courseId, name, capacity, term, opensAt, closesAt);
  const revision = revisionOf(NO_DETAILS, details);
  return revision ? [defined, new CourseChanged(courseId, revision.changes, {})] : [defined];
}

/** The events for what differs from the course as it is: none when all is as asked. */
export function change(
  courseId: string,
  { course, term }: { course: CourseState; term: Term | undefined },
  wanted: WantedFields & { name?: string },
  now: Date,
): object[] {
  const { name = course.name } = wanted;
  const renaming = name === course.name ? [] : [new CourseRenamed(courseId, name)];
  const current = { ...course.details, opensAt: course.opensAt, closesAt: course.closesAt };
  const revision = revisionOf<CourseFields>(current, tidy(wanted));
  if (!revision) return renaming;
  if (course.ended === 'cancelled') throw new CourseIsCancelled(courseId);
  const { changes, former } = revision;
  requireWindow({ ...current, ...changes });
  // The closing is recorded first, or a course that is reopened would keep its old line.
  const closing = 'closesAt' in changes ? closingDue(courseId, course, term, now) : [];
  return [...renaming, ...closing, new CourseChanged(courseId, changes, former)];
}

function requireWindow({ opensAt, closesAt }: Pick<CourseFields, 'opensAt' | 'closesAt'>): void {
  if (opensAt === null || closesAt === null || opensAt < closesAt) return;
  throw new InvalidInput([{ field: 'closesAt', message: 'closesAt must be after opensAt' }]);
}

function tidy(wanted: WantedFields): Partial<CourseFields> {
  const { opensAt, closesAt, credits, meetings, sectionOf, requires, instructors } = wanted;
  return {
    opensAt: opensAt && new Date(opensAt).toISOString(),
    closesAt: closesAt && new Date(closesAt).toISOString(),
    credits,
    meetings: meetings === undefined ? undefined : tidyMeetings(meetings ?? []),
    sectionOf,
    requires,
    instructors: instructors === null ? [] : instructors && [...instructors],
    waitlistLimit: wanted.waitlistLimit,
  };
}
