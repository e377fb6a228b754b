import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { StudentWelcomed } from '../events.js';
import { studentStanding } from '../folds.js';
import { requireRegistered } from '../rules.js';
import { SendWelcomeMail } from './send-welcome-mail.command.js';

@CommandHandler(SendWelcomeMail)
export class SendWelcomeMailHandler implements ICommandHandler<SendWelcomeMail> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId }: SendWelcomeMail): Promise<AppendResult> {
    return this.repository.decide(
      { standing: studentStanding({ student: studentId }) },
      ({ standing }) => {
        requireRegistered(studentId, standing);
        return new StudentWelcomed(studentId);
      },
    );
  }
}
