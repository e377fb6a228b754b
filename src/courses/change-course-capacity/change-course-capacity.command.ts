import { Command } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsCapacity, IsId, Omittable } from '../../fields/index.js';

/** Lowering the capacity evicts nobody. */
@DomainCommand('change-course-capacity')
export class ChangeCourseCapacity extends Command<AppendResult> {
  @IsId() readonly courseId: string;
  @IsCapacity() readonly capacity: number;
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(courseId: string, capacity: number, ifMatch?: string) {
    super();
    this.courseId = courseId;
    this.capacity = capacity;
    this.ifMatch = ifMatch;
  }
}
