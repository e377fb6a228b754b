import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { requireRegistered } from '../../students/index.js';
import { seating, timetable } from '../folds.js';
import { subscribe, unsubscribe } from '../rules.js';
import { SwapCourse } from './swap-course.command.js';

@CommandHandler(SwapCourse)
export class SwapCourseHandler implements ICommandHandler<SwapCourse> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  execute({ studentId, fromCourseId, toCourseId }: SwapCourse): Promise<AppendResult> {
    const limit = this.settings.maxCoursesPerStudent;
    return this.repository.decide(
      {
        student: timetable({ student: studentId }),
        from: seating({ course: fromCourseId }),
        to: seating({ course: toCourseId }),
      },
      ({ student, from, to }, { now }) => {
        requireRegistered(studentId, student.standing);
        const terms = { limit, now, leaving: fromCourseId };
        return [
          unsubscribe(studentId, fromCourseId, { student, course: from }, 'swapped'),
          ...subscribe(studentId, toCourseId, { student, course: to }, terms),
        ];
      },
    );
  }
}
