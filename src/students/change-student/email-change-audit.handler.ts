import { Logger } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { recordOf } from '../../event-sourcing/index.js';
import { StudentEmailChanged } from '../events.js';

/** Whoever changes an address redirects a student's mail, so the operator's log says who did. */
@EventsHandler(StudentEmailChanged)
export class EmailChangeAudit implements IEventHandler<StudentEmailChanged> {
  private readonly logger = new Logger(EmailChangeAudit.name);

  handle(event: StudentEmailChanged): void {
    const { position, metadata } = recordOf(event);
    const { studentId } = event;
    this.logger.log({ msg: 'E-mail address changed', studentId, actor: metadata.actor, position });
  }
}
