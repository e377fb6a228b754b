import { Injectable } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { allTerms, courseState, TermNotFound, TermView, viewOfTerm } from '../../courses/index.js';
import { after, DomainQuery, EventRepository } from '../../event-sourcing/index.js';
import { CREDITS, ID, IsId, pageAmong, PagedQuery, TERM, TIME } from '../../fields/index.js';
import type { Page, PageParams } from '../../platform/index.js';
import { StudentNotFound } from '../../students/index.js';
import { allowanceIn, timetable } from '../folds.js';
import { creditsOf } from '../registration/load-rules.js';

/** Where a student stands in a term. */
export class StudentTermView {
  @ApiProperty(TERM) termId!: string;
  @ApiProperty(ID) studentId!: string;

  @ApiProperty({ ...TIME, nullable: true, description: 'Their own, which wins over all others.' })
  opensAt!: string | null;

  @ApiProperty({
    ...CREDITS,
    nullable: true,
    description: "Their own, which wins over the term's.",
  })
  maxCredits!: number | null;

  @ApiProperty({ description: 'Those of the courses that they hold in the term.' })
  credits!: number;

  @ApiProperty() term!: TermView;
}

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
    const own = timetable({ student: studentId });
    const { student, terms, held } = await this.repository.state({
      student: own,
      terms: allTerms(),
      held: after(own, ({ held }) => held.map(({ courseId }) => courseState({ course: courseId }))),
    });
    if (student.standing === 'unknown') throw new StudentNotFound(studentId);
    return [...terms].map(([termId, term]) => {
      const { opensAt = null, maxCredits = null } = allowanceIn(termId, student) ?? {};
      const credits = creditsOf(held.flatMap((course) => (course?.term === termId ? course : [])));
      return { termId, studentId, opensAt, maxCredits, credits, term: viewOfTerm(term) };
    });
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
