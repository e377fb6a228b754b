import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, erase, EventRepository } from '../../event-sourcing/index.js';
import { StudentNotFound } from '../errors.js';
import { StudentErased, StudentWithdrawn } from '../events.js';
import { studentDetails, studentStanding } from '../folds.js';
import { EraseStudent } from './erase-student.command.js';

@CommandHandler(EraseStudent)
export class EraseStudentHandler implements ICommandHandler<EraseStudent> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId }: EraseStudent): Promise<AppendResult> {
    const student = { student: studentId };
    return this.repository.decide(
      { standing: studentStanding(student), details: studentDetails(student) },
      ({ standing, details }) => {
        if (!details) throw new StudentNotFound(studentId);
        if (details.erased) return [];
        const withdrawal = standing === 'withdrawn' ? [] : [new StudentWithdrawn(studentId)];
        return [...withdrawal, new StudentErased(studentId, details.mailboxHash), erase(student)];
      },
    );
  }
}
