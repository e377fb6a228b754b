import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import { allTerms, instantOf, TermNotFound } from '../../courses/index.js';
import { type AppendResult, DomainCommand, EventRepository } from '../../event-sourcing/index.js';
import { IsCredits, IsId, IsTimeOrDate } from '../../fields/index.js';
import { StudentNotFound } from '../../students/index.js';
import { AllowanceSet } from '../events.js';
import { allowanceIn, timetable } from '../folds.js';

/** Sets a student's own opening time and credit limit. What is left out stays, and null removes. */
@DomainCommand('set-allowance')
export class SetAllowance extends Command<AppendResult> {
  @IsId() readonly termId: string;
  @IsId() readonly studentId: string;
  @IsOptional() @IsTimeOrDate() readonly opensAt?: string | null;
  @IsOptional() @IsCredits() readonly maxCredits?: number | null;

  constructor(
    termId: string,
    studentId: string,
    { opensAt, maxCredits }: { opensAt?: string | null; maxCredits?: number | null },
  ) {
    super();
    this.termId = termId;
    this.studentId = studentId;
    this.opensAt = opensAt;
    this.maxCredits = maxCredits;
  }
}

@CommandHandler(SetAllowance)
export class SetAllowanceHandler implements ICommandHandler<SetAllowance> {
  constructor(private readonly repository: EventRepository) {}

  execute(command: SetAllowance): Promise<AppendResult> {
    const { termId, studentId } = command;
    const folds = { terms: allTerms(), student: timetable({ student: studentId }) };
    return this.repository.decide(folds, ({ terms, student }) => {
      const term = terms.get(termId);
      if (!term) throw new TermNotFound(termId);
      if (student.standing === 'unknown') throw new StudentNotFound(studentId);
      const former = allowanceIn(termId, student) ?? { opensAt: null, maxCredits: null };
      const { opensAt: time = former.opensAt, maxCredits = former.maxCredits } = command;
      const opensAt = time && instantOf(time, term.timeZone, 'start');
      if (opensAt === former.opensAt && maxCredits === former.maxCredits) return undefined;
      return new AllowanceSet(termId, studentId, opensAt, maxCredits, former.opensAt);
    });
  }
}
