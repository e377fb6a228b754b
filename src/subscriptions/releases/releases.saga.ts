import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { mergeAll, mergeMap, type Observable } from 'rxjs';
import { CourseCancelled, EnrolmentClosed } from '../../courses/index.js';
import { Durable, EventReader, EventRepository } from '../../event-sourcing/index.js';
import { StudentWithdrawn } from '../../students/index.js';
import { StudentSubscribed, StudentUnsubscribed } from '../events.js';
import { coursesAwaited, type Line, seating, timetable } from '../folds.js';
import { ReleasePlace } from './release-place.command.js';

const EVENTS = [CourseCancelled, EnrolmentClosed, StudentWithdrawn] as const;

/**
 * Lists what a cancellation, withdrawal or closing leaves to release. The rules add nothing to such
 * a list afterwards, and it comes from the log, since a read model may be paused or behind.
 */
@Injectable()
export class ReleasesSaga {
  constructor(
    private readonly repository: EventRepository,
    private readonly events: EventReader,
  ) {}

  @Saga()
  @Durable('releases', { events: EVENTS, start: 'beginning', parkBy: 'course' })
  release = (events$: Observable<object>): Observable<ReleasePlace> =>
    events$.pipe(
      ofType(...EVENTS),
      mergeMap((event) =>
        event instanceof StudentWithdrawn ? this.ofStudent(event) : this.ofCourse(event),
      ),
      mergeAll(),
    );

  private async ofStudent({ studentId }: StudentWithdrawn): Promise<ReleasePlace[]> {
    const { student, awaited } = await this.repository.state({
      student: timetable({ student: studentId }),
      awaited: coursesAwaited({ student: studentId }),
    });
    return [...student.held, ...awaited].map(
      ({ courseId }) => new ReleasePlace(studentId, courseId),
    );
  }

  private async ofCourse(event: CourseCancelled | EnrolmentClosed): Promise<ReleasePlace[]> {
    const { courseId } = event;
    const { course } = await this.repository.state({ course: seating({ course: courseId }) });
    if (!course) return [];
    const studentIds =
      event instanceof CourseCancelled
        ? [
            ...studentsIn(course.lapsed),
            ...studentsIn(course.line),
            ...(await this.seatedIn(courseId)),
          ]
        : studentsIn(course.lapsed);
    return studentIds.map((studentId) => new ReleasePlace(studentId, courseId));
  }

  /** Not a fold, whose state would be copied for each of the course's subscriptions. */
  private async seatedIn(courseId: string): Promise<Set<string>> {
    const seated = new Set<string>();
    const query = [
      { types: [StudentSubscribed, StudentUnsubscribed], tags: [`course:${courseId}`] },
    ];
    for await (const { event } of this.events.read(query)) {
      if (event instanceof StudentSubscribed) seated.add(event.studentId);
      else if (event instanceof StudentUnsubscribed) seated.delete(event.studentId);
    }
    return seated;
  }
}

function studentsIn({ offers, waiting }: Line): string[] {
  return [...offers.map(({ studentId }) => studentId), ...waiting];
}
