import { allTerms, CourseNotFound, type Term, termOf, type Terms } from '../courses/index.js';
import type { BoundFold } from '../event-sourcing/index.js';
import { type Seating, seating, type Timetable, timetable } from './folds.js';

export interface Parties {
  readonly student: Timetable;
  readonly course: Seating | null;
  readonly terms: Terms;
}

export function parties(
  studentId: string,
  courseId: string,
): { readonly [Name in keyof Parties]: BoundFold<Parties[Name]> } {
  return {
    student: timetable({ student: studentId }),
    course: seating({ course: courseId }),
    terms: allTerms(),
  };
}

/** When a change is decided, and when it happened if that was earlier, as for an imported row. */
export interface Moment {
  readonly now: Date;
  readonly occurredAt?: Date;
}

/** All that the rules know of one student and one course. */
export interface Place {
  readonly studentId: string;
  readonly courseId: string;
  readonly student: Timetable;
  readonly course: Seating;
  readonly term: Term | undefined;
  /** The time at which the change is judged. */
  readonly at: Date;
  readonly isBackdated: boolean;
  readonly occurredAt?: Date;
}

/** Only a defined term has a calendar to go back in. Other courses are judged as they are now. */
export function placeIn(
  studentId: string,
  courseId: string,
  { student, course, terms }: Parties,
  { now, occurredAt }: Moment,
): Place {
  if (!course) throw new CourseNotFound(courseId);
  const term = termOf(course, terms);
  const at = (term && occurredAt) ?? now;
  return { studentId, courseId, student, course, term, at, isBackdated: at < now, occurredAt };
}

export function holds({ held }: Timetable, courseId: string): boolean {
  return held.some((seat) => seat.courseId === courseId);
}
