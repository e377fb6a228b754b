import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { parties } from '../place.js';
import { leave } from './rules.js';
import { LeaveWaitlist } from './leave-waitlist.command.js';

@CommandHandler(LeaveWaitlist)
export class LeaveWaitlistHandler implements ICommandHandler<LeaveWaitlist> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: LeaveWaitlist): Promise<AppendResult> {
    return this.repository.decide(parties(studentId, courseId), (states) =>
      leave(studentId, courseId, states),
    );
  }
}
