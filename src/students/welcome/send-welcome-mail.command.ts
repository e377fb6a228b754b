import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand, type Queued } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Names the student by id alone: the address is looked up when the mail goes out. */
@DomainCommand('send-welcome-mail', { async: true })
export class SendWelcomeMail extends Command<AppendResult | Queued> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}
