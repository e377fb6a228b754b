import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { courseState } from '../../courses/index.js';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { studentStanding } from '../../students/index.js';
import { seatsHeld } from '../folds.js';
import { unsubscribe } from '../rules.js';
import { UnsubscribeStudent } from './unsubscribe-student.command.js';

@CommandHandler(UnsubscribeStudent)
export class UnsubscribeStudentHandler implements ICommandHandler<UnsubscribeStudent> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, courseId }: UnsubscribeStudent): Promise<AppendResult> {
    return this.repository.decide(
      {
        standing: studentStanding({ student: studentId }),
        held: seatsHeld({ student: studentId }),
        course: courseState({ course: courseId }),
      },
      (states) => unsubscribe(studentId, courseId, states, 'dropped'),
    );
  }
}
