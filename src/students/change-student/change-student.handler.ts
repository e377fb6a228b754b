import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository } from '../../event-sourcing/index.js';
import { requireMatch } from '../../fields/index.js';
import { etagOfStudent } from '../directory/student.view.js';
import { StudentRows } from '../directory/student-rows.js';
import { StudentNotFound } from '../errors.js';
import { studentStanding } from '../folds.js';
import { change, detailFolds } from '../rules.js';
import { StudentHashes } from '../student-hashes.js';
import { ChangeStudent } from './change-student.command.js';

@CommandHandler(ChangeStudent)
export class ChangeStudentHandler implements ICommandHandler<ChangeStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly hashes: StudentHashes,
    private readonly rows: StudentRows,
  ) {}

  async execute({ studentId, name, email, ifMatch }: ChangeStudent): Promise<AppendResult> {
    const wanted = { name, email: email === undefined ? undefined : this.hashes.email(email) };
    const seen = await this.rows.find(studentId);
    const folds = {
      ...detailFolds(studentId, wanted.email),
      standing: studentStanding({ student: studentId }),
    };
    return this.repository.decide(folds, ({ details, claim, standing }) => {
      if (!details) throw new StudentNotFound(studentId);
      const etag = etagOfStudent(details.revision, standing, details.erased);
      requireMatch(ifMatch, etag, `Student "${studentId}"`);
      return change(studentId, { details, claim }, wanted, seen);
    });
  }
}
