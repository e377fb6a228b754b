import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { StudentRows } from '../directory/student-rows.js';
import { change, detailFolds, register } from '../rules.js';
import { StudentHashes } from '../student-hashes.js';
import { ReconcileStudent } from './reconcile-student.command.js';

@CommandHandler(ReconcileStudent)
export class ReconcileStudentHandler implements ICommandHandler<ReconcileStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly hashes: StudentHashes,
    private readonly rows: StudentRows,
  ) {}

  async execute(command: ReconcileStudent): Promise<AppendResult> {
    const { studentId, name } = command;
    const email = this.hashes.email(command.email ?? null);
    const wanted = command.email === undefined ? { name } : { name, email };
    const seen = await this.rows.find(studentId);
    return this.repository.decide(detailFolds(studentId, email), ({ details, claim }) =>
      details
        ? change(studentId, { details, claim }, wanted, seen)
        : register(studentId, name, email, claim),
    );
  }
}
