import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { coursesAwaited } from '../folds.js';
import { parties } from '../place.js';
import { release } from './rules.js';
import { ReleasePlace } from './release-place.command.js';

@CommandHandler(ReleasePlace)
export class ReleasePlaceHandler implements ICommandHandler<ReleasePlace> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: ReleasePlace): Promise<AppendResult> {
    const awaited = coursesAwaited({ student: studentId });
    return this.repository.decide({ ...parties(studentId, courseId), awaited }, (states, { now }) =>
      release(studentId, courseId, states, now),
    );
  }
}
