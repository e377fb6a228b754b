import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Puts the student at the end of the line of a full course. */
@DomainCommand('join-waitlist')
export class JoinWaitlist extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly courseId: string;

  constructor(studentId: string, courseId: string) {
    super();
    this.studentId = studentId;
    this.courseId = courseId;
  }
}
