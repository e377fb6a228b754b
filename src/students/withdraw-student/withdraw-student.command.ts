import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Final. Subscriptions then releases the student's seats and waitlist places. */
@DomainCommand('withdraw-student')
export class WithdrawStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}
