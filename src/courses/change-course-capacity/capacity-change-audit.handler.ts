import { Logger } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { recordOf } from '../../event-sourcing/index.js';
import { CourseCapacityChanged } from '../events.js';

/** A capacity decides who gets in, so the operator's log says who moved it, and how far. */
@EventsHandler(CourseCapacityChanged)
export class CapacityChangeAudit implements IEventHandler<CourseCapacityChanged> {
  private readonly logger = new Logger(CapacityChangeAudit.name);

  handle(event: CourseCapacityChanged): void {
    const { position, metadata } = recordOf(event);
    this.logger.log({ msg: 'Capacity changed', ...event, actor: metadata.actor, position });
  }
}
