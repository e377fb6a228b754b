import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { courseState } from '../../courses/index.js';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { studentStanding } from '../../students/index.js';
import { seatsHeld, seatsTaken } from '../folds.js';
import { subscribe } from '../rules.js';
import { SubscribeStudent } from './subscribe-student.command.js';

@CommandHandler(SubscribeStudent)
export class SubscribeStudentHandler implements ICommandHandler<SubscribeStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  execute({ studentId, courseId }: SubscribeStudent): Promise<AppendResult> {
    const limit = this.settings.maxCoursesPerStudent;
    return this.repository.decide(
      {
        standing: studentStanding({ student: studentId }),
        held: seatsHeld({ student: studentId }),
        course: courseState({ course: courseId }),
        taken: seatsTaken({ course: courseId }),
      },
      (states) => subscribe(studentId, courseId, states, { limit }),
    );
  }
}
