import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, DomainCommand, EventRepository } from '../../event-sourcing/index.js';
import { IsId, IsName, Omittable, requireMatch } from '../../fields/index.js';
import { viewOf } from '../catalogue/course.view.js';
import { CourseFieldsCommand } from '../course-fields.command.js';
import type { WantedFields } from '../details.js';
import { CourseNotFound } from '../errors.js';
import { courseAndTerms, termOf } from '../folds.js';
import { change } from '../rules.js';

/** Changes a course's name, window or details. It evicts nobody. */
@DomainCommand('change-course')
export class ChangeCourse extends CourseFieldsCommand<AppendResult> {
  @IsId() readonly courseId: string;
  @Omittable() @IsName() readonly name?: string;
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(courseId: string, fields: WantedFields & { name?: string }, ifMatch?: string) {
    super(fields);
    this.courseId = courseId;
    this.name = fields.name;
    this.ifMatch = ifMatch;
  }
}

@CommandHandler(ChangeCourse)
export class ChangeCourseHandler implements ICommandHandler<ChangeCourse> {
  constructor(private readonly repository: EventRepository) {}

  execute(command: ChangeCourse): Promise<AppendResult> {
    const { courseId, ifMatch } = command;
    return this.repository.decide(courseAndTerms(courseId), ({ course, terms }, { now }) => {
      if (!course) throw new CourseNotFound(courseId);
      const term = termOf(course, terms);
      requireMatch(ifMatch, viewOf(courseId, course, term, now).etag, `Course "${courseId}"`);
      return change(courseId, { course, term }, command, now);
    });
  }
}
