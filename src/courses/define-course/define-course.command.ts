import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsCapacity, IsId, IsName, IsTerm } from '../../fields/index.js';
import { CourseFieldsCommand } from '../course-fields.command.js';
import type { WantedFields } from '../details.js';

/** With no `courseId`, one is generated. */
@DomainCommand('define-course')
export class DefineCourse extends CourseFieldsCommand<AppendResult & { courseId: string }> {
  @IsOptional() @IsId() readonly courseId?: string;
  @IsName() readonly name: string;
  @IsCapacity() readonly capacity: number;
  @IsOptional() @IsTerm() readonly term?: string | null;

  constructor(
    courseId: string | undefined,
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
