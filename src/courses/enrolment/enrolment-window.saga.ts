import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { mergeAll, mergeMap, type Observable } from 'rxjs';
import { Durable, EventReader, EventRepository } from '../../event-sourcing/index.js';
import {
  CourseCancelled,
  CourseChanged,
  CourseDefined,
  TermChanged,
  TermDefined,
} from '../events.js';
import { allTerms, termOf } from '../folds.js';
import {
  rescheduleWindow,
  scheduleClosing,
  scheduleOpening,
  unscheduleWindow,
} from './deadlines.js';
import { enrolmentIn } from './enrolment.js';

const EVENTS = [CourseDefined, CourseChanged, CourseCancelled, TermDefined, TermChanged] as const;
const WINDOW_DATES = ['opensAt', 'closesAt', 'addUntil', 'endsAt'];

/** Keeps each course's opening and closing scheduled, as its own dates and its term's change. */
@Injectable()
export class EnrolmentWindowSaga {
  constructor(
    private readonly repository: EventRepository,
    private readonly events: EventReader,
  ) {}

  @Saga()
  @Durable('enrolment-windows', { events: EVENTS, start: 'beginning' })
  keepWindow = (events$: Observable<object>): Observable<object> =>
    events$.pipe(
      ofType(...EVENTS),
      mergeMap((event) => this.deadlinesAfter(event)),
      mergeAll(),
    );

  private async deadlinesAfter(event: InstanceType<(typeof EVENTS)[number]>): Promise<object[]> {
    if (event instanceof CourseDefined) return this.deadlinesOf(event);
    if (event instanceof TermDefined) return this.rescheduleTerm(event.termId);
    if (!('changes' in event)) return unscheduleWindow(event.courseId);
    if (!WINDOW_DATES.some((name) => name in event.changes)) return [];
    return 'termId' in event ? this.rescheduleTerm(event.termId) : rescheduleWindow(event.courseId);
  }

  private async deadlinesOf(course: CourseDefined): Promise<object[]> {
    const { terms } =
      course.term === null ? {} : await this.repository.state({ terms: allTerms() });
    const window = enrolmentIn(terms && termOf(course, terms), { ...course, ended: null });
    return [
      ...(window.opensAt ? [scheduleOpening(course.courseId, window.opensAt)] : []),
      ...(window.closesAt ? [scheduleClosing(course.courseId, window.closesAt)] : []),
    ];
  }

  /** The courses come from the log, since a read model may be paused or behind. */
  private async rescheduleTerm(termId: string): Promise<object[]> {
    const deadlines: object[] = [];
    for await (const { event } of this.events.read([{ types: [CourseDefined] }])) {
      const { courseId, term } = event as CourseDefined;
      if (term === termId) deadlines.push(...rescheduleWindow(courseId));
    }
    return deadlines;
  }
}
