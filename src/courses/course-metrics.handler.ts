import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { Counter } from 'prom-client';
import { Metrics, recordOf } from '../event-sourcing/index.js';
import {
  CourseCancelled,
  CourseCapacityChanged,
  EnrolmentClosed,
  EnrolmentOpened,
} from './events.js';

const EVENTS = [CourseCancelled, CourseCapacityChanged, EnrolmentClosed, EnrolmentOpened] as const;
type Counted = InstanceType<(typeof EVENTS)[number]>;

/** Counts what changes the supply of seats, for Prometheus. */
@EventsHandler(...EVENTS)
export class CourseMetrics implements IEventHandler<Counted> {
  private readonly counter: Counter<'type'>;

  constructor({ registry }: Metrics) {
    this.counter = new Counter({
      name: 'rollbook_course_changes_total',
      help: 'Courses that this instance opened, closed, resized or cancelled.',
      labelNames: ['type'],
      registers: [registry],
    });
  }

  handle(event: Counted): void {
    this.counter.inc({ type: recordOf(event).type });
  }
}
