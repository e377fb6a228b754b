import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Subscriptions then releases the student's waitlist places, and seats in terms that still run. */
@DomainCommand('withdraw-student')
export class WithdrawStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}
