import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Records that `closesAt` has come, which ends the waitlist. Sent early, it schedules itself again. */
@DomainCommand('close-enrolment', { cancellable: false })
export class CloseEnrolment extends Command<AppendResult> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}
