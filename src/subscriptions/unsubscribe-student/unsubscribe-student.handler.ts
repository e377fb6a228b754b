import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { AppendResult } from '../../event-sourcing/index.js';
import { RegistrationHandler } from '../registration/registration-handler.js';
import { UnsubscribeStudent } from './unsubscribe-student.command.js';

@CommandHandler(UnsubscribeStudent)
export class UnsubscribeStudentHandler
  extends RegistrationHandler
  implements ICommandHandler<UnsubscribeStudent>
{
  execute({ studentId, courseId }: UnsubscribeStudent): Promise<AppendResult> {
    return this.register({ studentId, add: [], drop: [courseId] });
  }
}
