import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository, IdSource } from '../../event-sourcing/index.js';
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

  execute(command: DefineCourse): Promise<AppendResult & { courseId: string }> {
    const courseId = command.courseId ?? this.ids.next();
    return this.repository.decide(
      { course: courseState({ course: courseId }) },
      ({ course }) => {
        if (course) throw new CourseExists(courseId);
        return new CourseDefined(courseId, command.name, command.capacity, command.term ?? null);
      },
      { reply: { courseId } },
    );
  }
}
