import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { Counter } from 'prom-client';
import { Metrics, recordOf } from '../event-sourcing/index.js';
import { HoldLifted, HoldPlaced, StudentReinstated, StudentWithdrawn } from './events.js';

const EVENTS = [HoldLifted, HoldPlaced, StudentReinstated, StudentWithdrawn] as const;
type Counted = InstanceType<(typeof EVENTS)[number]>;

/** Counts what changes who may register, for Prometheus. */
@EventsHandler(...EVENTS)
export class StudentMetrics implements IEventHandler<Counted> {
  private readonly counter: Counter<'type'>;

  constructor({ registry }: Metrics) {
    this.counter = new Counter({
      name: 'rollbook_student_changes_total',
      help: 'Holds, withdrawals and reinstatements that this instance recorded.',
      labelNames: ['type'],
      registers: [registry],
    });
  }

  handle(event: Counted): void {
    this.counter.inc({ type: recordOf(event).type });
  }
}
