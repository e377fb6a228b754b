import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { change, detailFolds, register } from '../rules.js';
import { StudentHashes } from '../student-hashes.js';
import { ReconcileStudent } from './reconcile-student.command.js';

@CommandHandler(ReconcileStudent)
export class ReconcileStudentHandler implements ICommandHandler<ReconcileStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly hashes: StudentHashes,
  ) {}

  execute(command: ReconcileStudent): Promise<AppendResult> {
    const { studentId } = command;
    const name = this.hashes.name(studentId, command.name);
    const email = this.hashes.email(studentId, command.email ?? null);
    const wanted = command.email === undefined ? { name } : { name, email };
    return this.repository.decide(detailFolds(studentId, email), ({ details, claim }) =>
      details ? change(studentId, details, wanted, claim) : register(studentId, name, email, claim),
    );
  }
}
