import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository, IdSource } from '../../event-sourcing/index.js';
import { CourseExists } from '../errors.js';
import { courseState } from '../folds.js';
import { define } from '../rules.js';
import { DefineCourse } from './define-course.command.js';

@CommandHandler(DefineCourse)
export class DefineCourseHandler implements ICommandHandler<DefineCourse> {
  constructor(
    private readonly repository: EventRepository,
    private readonly ids: IdSource,
  ) {}

  async execute(command: DefineCourse): Promise<AppendResult & { courseId: string }> {
    const courseId = command.courseId ?? this.ids.next();
    const events = define(courseId, command);
    return this.repository.decide(
      { course: courseState({ course: courseId }) },
      ({ course }) => {
        if (course) throw new CourseExists(courseId);
        return events;
      },
      { reply: { courseId } },
    );
  }
}
