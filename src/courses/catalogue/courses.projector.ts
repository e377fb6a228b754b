import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { searchable } from '../../fields/index.js';
import { CourseCapacityChanged, CourseDefined, CourseRenamed } from '../events.js';
import { Course } from './course.entity.js';

@Projector('courses', { version: 1, entities: [Course], inline: true })
export class CoursesProjector {
  @On(CourseDefined)
  add({ courseId, name, capacity, term }: CourseDefined, { rows }: ProjectionContext): void {
    const searchName = searchable(name);
    rows(Course).put({ courseId, name, searchName, capacity, term, status: 'open' });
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
}
