import { fold } from '../event-sourcing/index.js';
import { CourseCapacityChanged, CourseDefined, CourseRenamed } from './events.js';

export interface CourseState {
  readonly name: string;
  readonly capacity: number;
  readonly term: string | null;
}

/** Null until the course is defined. */
export const courseState = fold({ tags: ['course'], initial: null as CourseState | null })
  .on(CourseDefined, (_, { name, capacity, term }) => ({ name, capacity, term }))
  .on(CourseRenamed, (course, { name }) => course && { ...course, name })
  .on(CourseCapacityChanged, (course, { capacity }) => course && { ...course, capacity });
