import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import {
  type AppendResult,
  DomainCommand,
  EventRepository,
  IdSource,
  Personal,
} from '../../event-sourcing/index.js';
import { IsId, IsReason } from '../../fields/index.js';
import { HoldExists, StudentIsErased, StudentNotFound, TooManyHolds } from '../errors.js';
import { HoldPlaced } from '../events.js';
import { holdIds, studentDetails } from '../folds.js';
import { ERASED_REASON, THE_STUDENT } from '../personal.js';

const MAX_HOLDS = 100;

/** Stops the student from taking a seat or joining a line. With no `holdId`, one is generated. */
@DomainCommand('place-hold')
@Personal(THE_STUDENT, { reason: ERASED_REASON })
export class PlaceHold extends Command<AppendResult & { holdId: string }> {
  @IsId() readonly studentId: string;
  @IsOptional() @IsId() readonly holdId?: string;
  @IsReason() readonly reason: string;

  constructor(studentId: string, holdId: string | undefined, reason: string) {
    super();
    this.studentId = studentId;
    this.holdId = holdId;
    this.reason = reason;
  }
}

@CommandHandler(PlaceHold)
export class PlaceHoldHandler implements ICommandHandler<PlaceHold> {
  constructor(
    private readonly repository: EventRepository,
    private readonly ids: IdSource,
  ) {}

  execute(command: PlaceHold): Promise<AppendResult & { holdId: string }> {
    const { studentId, reason } = command;
    const holdId = command.holdId ?? this.ids.next();
    const student = { student: studentId };
    return this.repository.decide(
      { details: studentDetails(student), holds: holdIds(student) },
      ({ details, holds }) => {
        if (!details) throw new StudentNotFound(studentId);
        if (details.erased) throw new StudentIsErased(studentId);
        if (holds.includes(holdId)) throw new HoldExists(studentId, holdId);
        if (holds.length >= MAX_HOLDS) throw new TooManyHolds(studentId, MAX_HOLDS);
        return new HoldPlaced(studentId, holdId, reason);
      },
      { reply: { holdId } },
    );
  }
}
