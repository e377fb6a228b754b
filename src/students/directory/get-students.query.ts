import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsIds } from '../../fields/index.js';
import type { StudentView } from './student.view.js';

/** Answers in the order of the ids, with null for an unknown one. */
@DomainQuery('get-students')
export class GetStudents extends Query<(StudentView | null)[]> {
  @IsIds() readonly studentIds: readonly string[];

  constructor(studentIds: readonly string[]) {
    super();
    this.studentIds = studentIds;
  }
}
