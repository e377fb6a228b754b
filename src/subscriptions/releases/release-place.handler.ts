import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { parties } from '../rules.js';
import { release } from './rules.js';
import { ReleasePlace } from './release-place.command.js';

@CommandHandler(ReleasePlace)
export class ReleasePlaceHandler implements ICommandHandler<ReleasePlace> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: ReleasePlace): Promise<AppendResult> {
    return this.repository.decide(parties(studentId, courseId), (states) =>
      release(studentId, courseId, states),
    );
  }
}
