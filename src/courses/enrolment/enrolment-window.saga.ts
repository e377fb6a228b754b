import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { mergeMap, type Observable } from 'rxjs';
import { Durable } from '../../event-sourcing/index.js';
import { CourseCancelled, CourseDefined } from '../events.js';
import { scheduleClosing, scheduleOpening, unscheduleWindow } from './deadlines.js';

const EVENTS = [CourseDefined, CourseCancelled] as const;

@Injectable()
export class EnrolmentWindowSaga {
  @Saga()
  @Durable('enrolment-windows', { events: EVENTS, start: 'beginning' })
  keepWindow = (events$: Observable<object>): Observable<object> =>
    events$.pipe(
      ofType(...EVENTS),
      mergeMap((event) =>
        event instanceof CourseDefined ? deadlinesOf(event) : unscheduleWindow(event.courseId),
      ),
    );
}

function* deadlinesOf({ courseId, opensAt, closesAt }: CourseDefined): Iterable<object> {
  if (opensAt) yield scheduleOpening(courseId, opensAt);
  if (closesAt) yield scheduleClosing(courseId, closesAt);
}
