import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { parties } from '../place.js';
import { join } from './rules.js';
import { JoinWaitlist } from './join-waitlist.command.js';

@CommandHandler(JoinWaitlist)
export class JoinWaitlistHandler implements ICommandHandler<JoinWaitlist> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: JoinWaitlist): Promise<AppendResult> {
    return this.repository.decide(parties(studentId, courseId), (states, { now }) =>
      join(studentId, courseId, states, now),
    );
  }
}
