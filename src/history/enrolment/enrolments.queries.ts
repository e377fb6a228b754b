import { Query } from '@nestjs/cqrs';
import { IsIn } from 'class-validator';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, IsTerm, IsTimeOrDate, Omittable, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import type { StudentView } from '../../students/index.js';
import { ENROLMENT_FORMATS, type EnrolmentFormat } from './enrolment-formats.js';
import type { EnrolmentView } from './enrolment-log.js';

/** Everyone who had had a seat in a term by `asOf`, by course and then by student. */
@DomainQuery('list-term-enrolments')
export class ListTermEnrolments extends PagedQuery<EnrolmentView> {
  @IsTerm() readonly termId: string;
  @Omittable() @IsTimeOrDate() readonly asOf?: string;

  constructor(termId: string, params: PageParams & { readonly asOf?: string }) {
    super(params);
    this.termId = termId;
    this.asOf = params.asOf;
  }
}

/** The same list, whole, as CSV. */
@DomainQuery('export-term-enrolments')
export class ExportTermEnrolments extends Query<string> {
  @IsTerm() readonly termId: string;
  @Omittable() @IsTimeOrDate() readonly asOf?: string;
  @Omittable() @IsIn(ENROLMENT_FORMATS) readonly format?: EnrolmentFormat;

  constructor(termId: string, asOf?: string, format?: EnrolmentFormat) {
    super();
    this.termId = termId;
    this.asOf = asOf;
    this.format = format;
  }
}

/** The students who had a seat in a course at `asOf`. */
@DomainQuery('get-past-roster')
export class GetPastRoster extends Query<StudentView[]> {
  @IsId() readonly courseId: string;
  @IsTimeOrDate() readonly asOf: string;

  constructor(courseId: string, asOf: string) {
    super();
    this.courseId = courseId;
    this.asOf = asOf;
  }
}
