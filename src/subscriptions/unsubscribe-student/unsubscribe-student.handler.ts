import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { parties, unsubscribe } from '../rules.js';
import { UnsubscribeStudent } from './unsubscribe-student.command.js';

@CommandHandler(UnsubscribeStudent)
export class UnsubscribeStudentHandler implements ICommandHandler<UnsubscribeStudent> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: UnsubscribeStudent): Promise<AppendResult> {
    return this.repository.decide(parties(studentId, courseId), (states) =>
      unsubscribe(studentId, courseId, states, 'dropped'),
    );
  }
}
