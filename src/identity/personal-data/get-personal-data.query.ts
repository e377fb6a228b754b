import { Query } from '@nestjs/cqrs';
import { IsOptional, Matches } from 'class-validator';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { PersonalDataView } from './personal-data.view.js';

/** All that is held on a student. */
@DomainQuery('get-personal-data')
export class GetPersonalData extends Query<PersonalDataView> {
  @IsId() readonly studentId: string;
  @IsOptional()
  @Matches(/^\d{1,15}$/, { message: 'after must be a position in the log' })
  readonly after?: string;

  constructor(studentId: string, after?: string) {
    super();
    this.studentId = studentId;
    this.after = after;
  }
}
