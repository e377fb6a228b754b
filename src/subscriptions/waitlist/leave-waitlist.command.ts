import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Also declines an offer, which then goes to the next in line. */
@DomainCommand('leave-waitlist')
export class LeaveWaitlist extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly courseId: string;

  constructor(studentId: string, courseId: string) {
    super();
    this.studentId = studentId;
    this.courseId = courseId;
  }
}
