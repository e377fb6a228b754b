import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsCapacity, IsId } from '../../fields/index.js';

/** Lowering the capacity evicts nobody. */
@DomainCommand('change-course-capacity')
export class ChangeCourseCapacity extends Command<AppendResult> {
  @IsId() readonly courseId: string;
  @IsCapacity() readonly capacity: number;

  constructor(courseId: string, capacity: number) {
    super();
    this.courseId = courseId;
    this.capacity = capacity;
  }
}
