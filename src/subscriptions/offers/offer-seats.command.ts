import { Command } from '@nestjs/cqrs';
import { ArrayMaxSize, IsArray } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

export const MAX_CANDIDATES = 100;

/**
 * Offers the course's free seats to the first in its line. `studentIds` names them for release
 * 0.1.0, which may run the stored command and cannot find them itself.
 */
@DomainCommand('offer-seats', { cancellable: false })
export class OfferSeats extends Command<AppendResult> {
  @IsId() readonly courseId: string;
  @IsArray()
  @ArrayMaxSize(MAX_CANDIDATES)
  @IsId({ each: true })
  readonly studentIds: readonly string[];

  constructor(courseId: string, studentIds: readonly string[]) {
    super();
    this.courseId = courseId;
    this.studentIds = studentIds;
  }
}
