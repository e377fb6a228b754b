import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  type AppendResult,
  EventRepository,
  IdSource,
  InvalidInput,
} from '../../event-sourcing/index.js';
import { CourseExists } from '../errors.js';
import { CourseDefined } from '../events.js';
import { courseState } from '../folds.js';
import { DefineCourse } from './define-course.command.js';

@CommandHandler(DefineCourse)
export class DefineCourseHandler implements ICommandHandler<DefineCourse> {
  constructor(
    private readonly repository: EventRepository,
    private readonly ids: IdSource,
  ) {}

  async execute(command: DefineCourse): Promise<AppendResult & { courseId: string }> {
    const { name, capacity, term = null } = command;
    const [opensAt, closesAt] = [inUtc(command.opensAt), inUtc(command.closesAt)];
    if (opensAt !== null && closesAt !== null && closesAt <= opensAt) {
      throw new InvalidInput([{ field: 'closesAt', message: 'closesAt must be after opensAt' }]);
    }
    const courseId = command.courseId ?? this.ids.next();
    return this.repository.decide(
      { course: courseState({ course: courseId }) },
      ({ course }) => {
        if (course) throw new CourseExists(courseId);
        return new CourseDefined(courseId, name, capacity, term, opensAt, closesAt);
      },
      { reply: { courseId } },
    );
  }
}

function inUtc(time: string | null | undefined): string | null {
  return time ? new Date(time).toISOString() : null;
}
