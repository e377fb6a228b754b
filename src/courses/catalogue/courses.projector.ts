import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { searchable } from '../../fields/index.js';
import { opened } from '../enrolment/enrolment.js';
import {
  CourseCancelled,
  CourseCapacityChanged,
  CourseChanged,
  CourseDefined,
  CourseRenamed,
  EnrolmentClosed,
  EnrolmentOpened,
} from '../events.js';
import { withWindow } from '../folds.js';
import { Course } from './course.entity.js';

@Projector('courses', { version: 1, entities: [Course], inline: true })
export class CoursesProjector {
  @On(CourseDefined)
  add(course: CourseDefined, { rows }: ProjectionContext): void {
    rows(Course).put({ ...course, searchName: searchable(course.name), ended: null });
  }

  @On(CourseRenamed)
  async rename({ courseId, name }: CourseRenamed, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(courseId);
    course.name = name;
    course.searchName = searchable(name);
  }

  @On(CourseCapacityChanged)
  async changeCapacity(event: CourseCapacityChanged, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(event.courseId);
    course.capacity = event.capacity;
  }

  @On(CourseChanged)
  async changeWindow(event: CourseChanged, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(event.courseId);
    Object.assign(course, withWindow(course, event));
  }

  @On(EnrolmentOpened)
  async open({ courseId }: EnrolmentOpened, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(courseId);
    course.ended = opened(course).ended;
  }

  @On(EnrolmentClosed)
  async close({ courseId }: EnrolmentClosed, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(courseId);
    course.ended = 'closed';
  }

  @On(CourseCancelled)
  async cancel({ courseId }: CourseCancelled, { rows }: ProjectionContext): Promise<void> {
    const course = await rows(Course).get(courseId);
    course.ended = 'cancelled';
  }
}
