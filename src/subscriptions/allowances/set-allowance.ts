import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsOptional, IsString } from 'class-validator';
import { instantOf, TermNotFound } from '../../courses/index.js';
import { type AppendResult, DomainCommand, EventRepository } from '../../event-sourcing/index.js';
import { IsCredits, IsId, IsTimeOrDate, Omittable, requireMatch } from '../../fields/index.js';
import { StudentNotFound } from '../../students/index.js';
import { AllowanceSet } from '../events.js';
import { studentAndTerms, viewOfStudentTerm } from './student-term.view.js';

/** Sets a student's own opening time and credit limit. What is left out stays, and null removes. */
@DomainCommand('set-allowance')
export class SetAllowance extends Command<AppendResult> {
  @IsId() readonly termId: string;
  @IsId() readonly studentId: string;
  @IsOptional() @IsTimeOrDate() readonly opensAt?: string | null;
  @IsOptional() @IsCredits() readonly maxCredits?: number | null;
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(
    termId: string,
    studentId: string,
    { opensAt, maxCredits }: { opensAt?: string | null; maxCredits?: number | null },
    ifMatch?: string,
  ) {
    super();
    this.termId = termId;
    this.studentId = studentId;
    this.opensAt = opensAt;
    this.maxCredits = maxCredits;
    this.ifMatch = ifMatch;
  }
}

@CommandHandler(SetAllowance)
export class SetAllowanceHandler implements ICommandHandler<SetAllowance> {
  constructor(private readonly repository: EventRepository) {}

  execute(command: SetAllowance): Promise<AppendResult> {
    const { termId, studentId, ifMatch } = command;
    return this.repository.decide(studentAndTerms(studentId), (state) => {
      const term = state.terms.get(termId);
      if (!term) throw new TermNotFound(termId);
      if (state.student.standing === 'unknown') throw new StudentNotFound(studentId);
      const former = viewOfStudentTerm(studentId, term, state);
      requireMatch(ifMatch, former.etag, `Student "${studentId}" in term "${termId}"`);
      const { opensAt: time = former.opensAt, maxCredits = former.maxCredits } = command;
      const opensAt = time && instantOf(time, term.timeZone, 'start');
      if (opensAt === former.opensAt && maxCredits === former.maxCredits) return undefined;
      return new AllowanceSet(termId, studentId, opensAt, maxCredits, former.opensAt);
    });
  }
}
