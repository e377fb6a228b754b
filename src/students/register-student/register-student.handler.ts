import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventRepository, IdSource } from '../../event-sourcing/index.js';
import { StudentExists } from '../errors.js';
import { detailFolds, register } from '../rules.js';
import { StudentHashes } from '../student-hashes.js';
import { RegisterStudent } from './register-student.command.js';

@CommandHandler(RegisterStudent)
export class RegisterStudentHandler implements ICommandHandler<RegisterStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly hashes: StudentHashes,
    private readonly ids: IdSource,
  ) {}

  execute(command: RegisterStudent): Promise<AppendResult & { studentId: string }> {
    const studentId = command.studentId ?? this.ids.next();
    const email = this.hashes.email(command.email ?? null);
    return this.repository.decide(
      detailFolds(studentId, email),
      ({ details, claim }) => {
        if (details) throw new StudentExists(studentId);
        return register(studentId, command.name, email, claim);
      },
      { reply: { studentId } },
    );
  }
}
