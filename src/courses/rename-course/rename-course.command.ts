import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId, IsName } from '../../fields/index.js';

@DomainCommand('rename-course')
export class RenameCourse extends Command<AppendResult> {
  @IsId() readonly courseId: string;
  @IsName() readonly name: string;

  constructor(courseId: string, name: string) {
    super();
    this.courseId = courseId;
    this.name = name;
  }
}
