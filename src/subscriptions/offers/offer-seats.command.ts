import { Command } from '@nestjs/cqrs';
import { ArrayMaxSize, IsArray } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

export const MAX_CANDIDATES = 100;

/** Offers each candidate a seat, if they are still first in line and there still is one. */
@DomainCommand('offer-seats')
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
