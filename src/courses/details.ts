import type { Meeting } from './meetings.js';

/** A course's line is decision state, which each change of it copies. */
export const MAX_WAITLIST = 10_000;
export const MAX_INSTRUCTORS = 50;

/** What a course may say about itself, beyond its name, seats and window. */
export interface CourseDetails {
  readonly credits: number | null;
  readonly meetings: readonly Meeting[];
  /** What it is a section of. A student holds one section of a thing in a term. */
  readonly sectionOf: string | null;
  /** Its students must also hold a course whose `sectionOf` is this. */
  readonly requires: string | null;
  /** Account ids. */
  readonly instructors: readonly string[];
  readonly waitlistLimit: number | null;
}

/** All that `CourseChanged` can change. */
export interface CourseFields extends CourseDetails {
  readonly opensAt: string | null;
  readonly closesAt: string | null;
}

/** As a command gives them: what is left out stays, and null removes a value. */
export type WantedFields = { readonly [Name in keyof CourseFields]?: CourseFields[Name] | null };

export const NO_DETAILS: CourseDetails = {
  credits: null,
  meetings: [],
  sectionOf: null,
  requires: null,
  instructors: [],
  waitlistLimit: null,
};
