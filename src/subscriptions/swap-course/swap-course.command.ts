import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

/** Gives up one seat for another: both halves happen, or neither. */
@DomainCommand('swap-course')
export class SwapCourse extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly fromCourseId: string;
  @IsId() readonly toCourseId: string;

  constructor(studentId: string, fromCourseId: string, toCourseId: string) {
    super();
    this.studentId = studentId;
    this.fromCourseId = fromCourseId;
    this.toCourseId = toCourseId;
  }
}
