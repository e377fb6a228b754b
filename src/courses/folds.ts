import { type BoundFold, fold } from '../event-sourcing/index.js';
import { type CourseDetails, NO_DETAILS } from './details.js';
import { type Enrolment, opened } from './enrolment/enrolment.js';
import {
  CourseCancelled,
  CourseCapacityChanged,
  CourseChanged,
  CourseDefined,
  CourseRenamed,
  EnrolmentClosed,
  EnrolmentOpened,
  TermChanged,
  TermDefined,
} from './events.js';
import type { Term } from './terms/term.js';

export interface CourseState extends Enrolment {
  readonly name: string;
  readonly capacity: number;
  readonly term: string | null;
  readonly details: CourseDetails;
}

/** Null until the course is defined. */
export const courseState = fold({ tags: ['course'], initial: null as CourseState | null })
  .on(CourseDefined, (_, { name, capacity, term, opensAt, closesAt }) => ({
    name,
    capacity,
    term,
    opensAt,
    closesAt,
    ended: null,
    details: NO_DETAILS,
  }))
  .on(CourseRenamed, (course, { name }) => course && { ...course, name })
  .on(CourseCapacityChanged, (course, { capacity }) => course && { ...course, capacity })
  .on(
    CourseChanged,
    (course, event) =>
      course && { ...withWindow(course, event), details: withDetails(course.details, event) },
  )
  .on(
    EnrolmentClosed,
    (course, { closesAt }) => course && { ...course, ended: 'closed', closedFor: closesAt },
  )
  .on(EnrolmentOpened, (course) => course && opened(course))
  .on(CourseCancelled, (course) => course && { ...course, ended: 'cancelled' });

export const openingRecorded = fold({ tags: ['course'], initial: false }).on(
  EnrolmentOpened,
  () => true,
);

export type Terms = ReadonlyMap<string, Term>;

/**
 * Every term, by its id. A college has few, and with them all in one cached state a decision need
 * not read a course first to learn which term to read.
 */
export const allTerms = fold<Terms>({ initial: new Map() })
  .on(TermDefined, (terms, { termId, fields }) => new Map(terms).set(termId, { termId, ...fields }))
  .on(TermChanged, (terms, { termId, changes }) => {
    const term = terms.get(termId);
    return term ? new Map(terms).set(termId, { ...term, ...changes }) : terms;
  });

/** Nothing for a course whose `term` names no defined term. */
export function termOf({ term }: { term: string | null }, terms: Terms): Term | undefined {
  return term === null ? undefined : terms.get(term);
}

export function courseAndTerms(courseId: string): {
  course: BoundFold<CourseState | null>;
  terms: BoundFold<Terms>;
} {
  return { course: courseState({ course: courseId }), terms: allTerms() };
}

/** A new closing time sets a recorded closing aside. If it has passed too, that is recorded anew. */
export function withWindow<Own extends Enrolment>(own: Own, { changes }: CourseChanged): Own {
  const { opensAt = own.opensAt, closesAt = own.closesAt } = changes;
  const ended = own.ended === 'closed' && closesAt !== own.closesAt ? null : own.ended;
  return { ...own, opensAt, closesAt, ended };
}

export function withDetails(details: CourseDetails, { changes }: CourseChanged): CourseDetails {
  const { credits, meetings, sectionOf, requires, instructors, waitlistLimit } = {
    ...details,
    ...changes,
  };
  return { credits, meetings, sectionOf, requires, instructors, waitlistLimit };
}
