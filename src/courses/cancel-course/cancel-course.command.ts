import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Final. Subscriptions then releases every seat and waitlist place. */
@DomainCommand('cancel-course')
export class CancelCourse extends Command<AppendResult> {
  @IsId() readonly courseId: string;

  constructor(courseId: string) {
    super();
    this.courseId = courseId;
  }
}
