import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { parties, subscribe } from '../rules.js';
import { SubscribeStudent } from './subscribe-student.command.js';

@CommandHandler(SubscribeStudent)
export class SubscribeStudentHandler implements ICommandHandler<SubscribeStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  execute({ studentId, courseId }: SubscribeStudent): Promise<AppendResult> {
    const limit = this.settings.maxCoursesPerStudent;
    return this.repository.decide(parties(studentId, courseId), (states, { now }) =>
      subscribe(studentId, courseId, states, { limit, now }),
    );
  }
}
