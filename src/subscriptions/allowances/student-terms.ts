import { Injectable } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { TermNotFound } from '../../courses/index.js';
import { DomainQuery, EventRepository } from '../../event-sourcing/index.js';
import { IsId, pageAmong, PagedQuery } from '../../fields/index.js';
import type { Page, PageParams } from '../../platform/index.js';
import { StudentNotFound } from '../../students/index.js';
import { studentAndTerms, type StudentTermView, viewOfStudentTerm } from './student-term.view.js';

@DomainQuery('get-student-term')
export class GetStudentTerm extends Query<StudentTermView> {
  @IsId() readonly termId: string;
  @IsId() readonly studentId: string;

  constructor(termId: string, studentId: string) {
    super();
    this.termId = termId;
    this.studentId = studentId;
  }
}

/** Every term, by id, as it is for one student. */
@DomainQuery('list-student-terms')
export class ListStudentTerms extends PagedQuery<StudentTermView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string, page: PageParams) {
    super(page);
    this.studentId = studentId;
  }
}

/** Answers from the folds that the rules read, so a student sees what they will be judged by. */
@Injectable()
export class StudentTerms {
  constructor(private readonly repository: EventRepository) {}

  async of(studentId: string): Promise<StudentTermView[]> {
    const state = await this.repository.state(studentAndTerms(studentId));
    if (state.student.standing === 'unknown') throw new StudentNotFound(studentId);
    return [...state.terms.values()].map((term) => viewOfStudentTerm(studentId, term, state));
  }
}

@QueryHandler(GetStudentTerm)
export class GetStudentTermHandler implements IQueryHandler<GetStudentTerm> {
  constructor(private readonly terms: StudentTerms) {}

  async execute({ termId, studentId }: GetStudentTerm): Promise<StudentTermView> {
    const term = (await this.terms.of(studentId)).find((one) => one.termId === termId);
    if (!term) throw new TermNotFound(termId);
    return term;
  }
}

@QueryHandler(ListStudentTerms)
export class ListStudentTermsHandler implements IQueryHandler<ListStudentTerms> {
  constructor(private readonly terms: StudentTerms) {}

  async execute(query: ListStudentTerms): Promise<Page<StudentTermView>> {
    return pageAmong(await this.terms.of(query.studentId), query, (term) => term.termId);
  }
}
