import { fold } from '../event-sourcing/index.js';
import type { Enrolment } from './enrolment/enrolment.js';
import {
  CourseCancelled,
  CourseCapacityChanged,
  CourseDefined,
  CourseRenamed,
  EnrolmentClosed,
  EnrolmentOpened,
} from './events.js';

export interface CourseState extends Enrolment {
  readonly name: string;
  readonly capacity: number;
  readonly term: string | null;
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
  }))
  .on(CourseRenamed, (course, { name }) => course && { ...course, name })
  .on(CourseCapacityChanged, (course, { capacity }) => course && { ...course, capacity })
  .on(EnrolmentClosed, (course) => course && { ...course, ended: 'closed' })
  .on(CourseCancelled, (course) => course && { ...course, ended: 'cancelled' });

export const openingRecorded = fold({ tags: ['course'], initial: false }).on(
  EnrolmentOpened,
  () => true,
);
