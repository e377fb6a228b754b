import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

@DomainCommand('subscribe-student')
export class SubscribeStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly courseId: string;

  constructor(studentId: string, courseId: string) {
    super();
    this.studentId = studentId;
    this.courseId = courseId;
  }
}
