import { On, type ProjectionContext, Projector } from '../../event-sourcing/index.js';
import { CourseDetailsRow } from '../catalogue/course-details.entity.js';
import { NO_DETAILS } from '../details.js';
import { CourseChanged, TermChanged, TermDefined } from '../events.js';
import { withDetails } from '../folds.js';
import { TermRow } from './term.entity.js';

/**
 * Terms, and the details of courses. These stand apart from the table `courses`, which release
 * 0.1.0 can then go on sharing with this one.
 */
@Projector('terms', { version: 1, entities: [TermRow, CourseDetailsRow], inline: true })
export class TermsProjector {
  @On(TermDefined)
  add({ termId, fields }: TermDefined, { rows }: ProjectionContext): void {
    rows(TermRow).put({ termId, ...fields });
  }

  @On(TermChanged)
  async change({ termId, changes }: TermChanged, { rows }: ProjectionContext): Promise<void> {
    Object.assign(await rows(TermRow).get(termId), changes);
  }

  @On(CourseChanged)
  async changeCourse(event: CourseChanged, { rows }: ProjectionContext): Promise<void> {
    const { courseId } = event;
    const details = (await rows(CourseDetailsRow).find(courseId)) ?? NO_DETAILS;
    rows(CourseDetailsRow).put({ courseId, ...withDetails(details, event) });
  }
}
