import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { StudentWithdrawn } from '../events.js';
import { studentStanding } from '../folds.js';
import { requireRegistered } from '../rules.js';
import { WithdrawStudent } from './withdraw-student.command.js';

@CommandHandler(WithdrawStudent)
export class WithdrawStudentHandler implements ICommandHandler<WithdrawStudent> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId }: WithdrawStudent): Promise<AppendResult> {
    return this.repository.decide(
      { standing: studentStanding({ student: studentId }) },
      ({ standing }) => {
        requireRegistered(studentId, standing);
        return new StudentWithdrawn(studentId);
      },
    );
  }
}
