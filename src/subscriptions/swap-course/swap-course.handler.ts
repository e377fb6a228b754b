import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { courseState } from '../../courses/index.js';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { studentStanding } from '../../students/index.js';
import { seatsHeld, seatsTaken } from '../folds.js';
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
        standing: studentStanding({ student: studentId }),
        held: seatsHeld({ student: studentId }),
        from: courseState({ course: fromCourseId }),
        to: courseState({ course: toCourseId }),
        taken: seatsTaken({ course: toCourseId }),
      },
      ({ from, to, ...states }) => [
        unsubscribe(studentId, fromCourseId, { ...states, course: from }, 'swapped'),
        subscribe(
          studentId,
          toCourseId,
          { ...states, course: to },
          { limit, leaving: fromCourseId },
        ),
      ],
    );
  }
}
