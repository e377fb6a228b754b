import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Records that `opensAt` has come. Sent early, it schedules itself again. */
@DomainCommand('open-enrolment')
export class OpenEnrolment extends Command<AppendResult> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}
