import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { StudentView } from './student.view.js';

@DomainQuery('get-student')
export class GetStudent extends Query<StudentView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}
