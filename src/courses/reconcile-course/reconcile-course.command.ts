import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsCapacity, IsId, IsName, IsTerm } from '../../fields/index.js';
import { CourseFieldsCommand } from '../course-fields.command.js';
import type { WantedFields } from '../details.js';

/** Defines the course, or changes the existing one to match. A `term`, if given, must be its own. */
@DomainCommand('reconcile-course')
export class ReconcileCourse extends CourseFieldsCommand<AppendResult> {
  @IsId() readonly courseId: string;
  @IsName() readonly name: string;
  @IsCapacity() readonly capacity: number;
  @IsOptional() @IsTerm() readonly term?: string | null;

  constructor(
    courseId: string,
    name: string,
    capacity: number,
    term?: string | null,
    fields: WantedFields = {},
  ) {
    super(fields);
    this.courseId = courseId;
    this.name = name;
    this.capacity = capacity;
    this.term = term;
  }
}
