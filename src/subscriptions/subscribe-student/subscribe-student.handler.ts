import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { AppendResult } from '../../event-sourcing/index.js';
import { RegistrationHandler } from '../registration/registration-handler.js';
import { SubscribeStudent } from './subscribe-student.command.js';

@CommandHandler(SubscribeStudent)
export class SubscribeStudentHandler
  extends RegistrationHandler
  implements ICommandHandler<SubscribeStudent>
{
  execute({ studentId, courseId }: SubscribeStudent): Promise<AppendResult> {
    return this.register({ studentId, add: [courseId], drop: [] });
  }
}
