import { Command } from '@nestjs/cqrs';
import type { AppendResult } from '../event-sourcing/index.js';
import { IsId } from '../fields/index.js';

/** A command about one student's place in one course: a seat, an offer or a turn in the line. */
export abstract class PlaceCommand extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsId() readonly courseId: string;

  constructor(studentId: string, courseId: string) {
    super();
    this.studentId = studentId;
    this.courseId = courseId;
  }
}
