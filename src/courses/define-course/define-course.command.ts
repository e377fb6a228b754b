import { Command } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsCapacity, IsId, IsName, IsTerm, IsTime } from '../../fields/index.js';

/** Enrolment is open from `opensAt` until just before `closesAt`. Either may be left out. */
export interface EnrolmentWindow {
  readonly opensAt?: string | null;
  readonly closesAt?: string | null;
}

/** With no `courseId`, one is generated. */
@DomainCommand('define-course')
export class DefineCourse extends Command<AppendResult & { courseId: string }> {
  @IsOptional() @IsId() readonly courseId?: string;
  @IsName() readonly name: string;
  @IsCapacity() readonly capacity: number;
  @IsOptional() @IsTerm() readonly term?: string | null;
  @IsOptional() @IsTime() readonly opensAt?: string | null;
  @IsOptional() @IsTime() readonly closesAt?: string | null;

  constructor(
    courseId: string | undefined,
    name: string,
    capacity: number,
    term?: string | null,
    { opensAt, closesAt }: EnrolmentWindow = {},
  ) {
    super();
    this.courseId = courseId;
    this.name = name;
    this.capacity = capacity;
    this.term = term;
    this.opensAt = opensAt;
    this.closesAt = closesAt;
  }
}
