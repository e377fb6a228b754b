import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand, EventRepository } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { HoldNotFound, StudentNotFound } from '../errors.js';
import { HoldLifted } from '../events.js';
import { holdIds, studentStanding } from '../folds.js';

@DomainCommand('lift-hold')
export class LiftHold extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly holdId: string;

  constructor(studentId: string, holdId: string) {
    super();
    this.studentId = studentId;
    this.holdId = holdId;
  }
}

@CommandHandler(LiftHold)
export class LiftHoldHandler implements ICommandHandler<LiftHold> {
  constructor(private readonly repository: EventRepository) {}

  execute({ studentId, holdId }: LiftHold): Promise<AppendResult> {
    const student = { student: studentId };
    return this.repository.decide(
      { standing: studentStanding(student), holds: holdIds(student) },
      ({ standing, holds }) => {
        if (standing === 'unknown') throw new StudentNotFound(studentId);
        if (!holds.includes(holdId)) throw new HoldNotFound(studentId, holdId);
        return new HoldLifted(studentId, holdId);
      },
    );
  }
}
