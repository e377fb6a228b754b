import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand, EventRepository } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { StudentIsErased, StudentNotFound, StudentNotWithdrawn } from '../errors.js';
import { StudentReinstated } from '../events.js';
import { studentDetails, studentStanding } from '../folds.js';

/** Lets a withdrawn student register again, unless they were erased. */
@DomainCommand('reinstate-student')
export class ReinstateStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}

@CommandHandler(ReinstateStudent)
export class ReinstateStudentHandler implements ICommandHandler<ReinstateStudent> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId }: ReinstateStudent): Promise<AppendResult> {
    const student = { student: studentId };
    return this.repository.decide(
      { standing: studentStanding(student), details: studentDetails(student) },
      ({ standing, details }) => {
        if (!details) throw new StudentNotFound(studentId);
        if (details.erased) throw new StudentIsErased(studentId);
        if (standing !== 'withdrawn') throw new StudentNotWithdrawn(studentId);
        return new StudentReinstated(studentId);
      },
    );
  }
}
