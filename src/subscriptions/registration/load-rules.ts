import { type CourseDetails, overlap } from '../../courses/index.js';
import {
  CreditLimit,
  SectionRequired,
  SectionTaken,
  StudentCourseLimit,
  TimeClash,
} from '../errors.js';
import type { Refusal } from '../rules.js';

export interface LoadedCourse {
  readonly courseId: string;
  readonly details: CourseDetails;
}

/** A student's courses in one term, before a change and after it. */
export interface Load {
  readonly studentId: string;
  readonly term: string | null;
  readonly before: readonly LoadedCourse[];
  /** Those that are kept, and then those that are added. */
  readonly after: readonly LoadedCourse[];
  readonly added: readonly LoadedCourse[];
  readonly maxCourses: number;
  readonly maxCredits: number | null;
}

/**
 * The rules about a whole timetable, in the order of their checks. Each refuses only what the
 * change creates or worsens, so a student who is over a limit can still drop.
 */
export const LOAD_RULES: readonly ((load: Load) => Refusal)[] = [
  courseLimit,
  sectionTaken,
  creditLimit,
  timeClash,
  sectionRequired,
];

/** Summed in hundredths, in which 0.1 and 0.2 make 0.3. */
export function creditsOf(courses: readonly Pick<LoadedCourse, 'details'>[]): number {
  return (
    courses.reduce((sum, { details }) => sum + Math.round((details.credits ?? 0) * 100), 0) / 100
  );
}

function courseLimit({ studentId, term, before, after, maxCourses }: Load): Refusal {
  const oneTooMany = after[Math.max(maxCourses, before.length)];
  return oneTooMany && new StudentCourseLimit(studentId, oneTooMany.courseId, term, maxCourses);
}

function creditLimit({ studentId, before, after, maxCredits }: Load): Refusal {
  if (maxCredits === null) return undefined;
  const allowed = Math.max(maxCredits, creditsOf(before));
  const oneTooMany = after.find((_, index) => creditsOf(after.slice(0, index + 1)) > allowed);
  return (
    oneTooMany && new CreditLimit(studentId, oneTooMany.courseId, creditsOf(after), maxCredits)
  );
}

function timeClash(load: Load): Refusal {
  const pair = newPair(load, (one, other) => overlap(one.meetings, other.meetings));
  return pair && new TimeClash(load.studentId, pair.added.courseId, pair.other.courseId);
}

function sectionTaken(load: Load): Refusal {
  const pair = newPair(load, (one, other) => !!one.sectionOf && one.sectionOf === other.sectionOf);
  if (!pair?.added.details.sectionOf) return undefined;
  const { added, other } = pair;
  return new SectionTaken(
    load.studentId,
    added.courseId,
    other.courseId,
    pair.added.details.sectionOf,
  );
}

function sectionRequired({ studentId, before, after }: Load): Refusal {
  for (const course of after) {
    const { requires } = course.details;
    if (requires === null || hasSection(after, requires)) continue;
    const lackedBefore = before.includes(course) && !hasSection(before, requires);
    if (!lackedBefore) return new SectionRequired(studentId, course.courseId, requires);
  }
  return undefined;
}

function hasSection(courses: readonly LoadedCourse[], of: string): boolean {
  return courses.some(({ details }) => details.sectionOf === of);
}

/** The first added course that conflicts with one that is kept, or is added before it. */
function newPair(
  { after, added }: Load,
  conflict: (one: CourseDetails, other: CourseDetails) => boolean,
): { added: LoadedCourse; other: LoadedCourse } | undefined {
  for (const course of added) {
    const other = after.find((one) => one === course || conflict(course.details, one.details));
    if (other && other !== course) return { added: course, other };
  }
  return undefined;
}
