import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** The deadline of an offer. Sent early, it schedules itself again. */
@DomainCommand('expire-offer')
export class ExpireOffer extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly courseId: string;

  constructor(studentId: string, courseId: string) {
    super();
    this.studentId = studentId;
    this.courseId = courseId;
  }
}
