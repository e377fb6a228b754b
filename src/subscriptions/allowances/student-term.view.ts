import { ApiProperty } from '@nestjs/swagger';
import {
  allTerms,
  courseState,
  type CourseState,
  type Term,
  type Terms,
  TermView,
  viewOfTerm,
} from '../../courses/index.js';
import {
  after,
  type BoundFold,
  type DependentFolds,
  type StatesOf,
} from '../../event-sourcing/index.js';
import { CREDITS, ETAG, etagOf, ID, TERM, TIME } from '../../fields/index.js';
import { allowanceIn, type Timetable, timetable } from '../folds.js';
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
  @ApiProperty(ETAG) etag!: string;
}

type StudentAndTerms = {
  student: BoundFold<Timetable>;
  terms: BoundFold<Terms>;
  held: DependentFolds<readonly (CourseState | null)[]>;
};

export function studentAndTerms(studentId: string): StudentAndTerms {
  const student = timetable({ student: studentId });
  const held = after(student, (state) =>
    state.held.map(({ courseId }) => courseState({ course: courseId })),
  );
  return { student, terms: allTerms(), held };
}

export function viewOfStudentTerm(
  studentId: string,
  term: Term,
  { student, held }: StatesOf<StudentAndTerms>,
): StudentTermView {
  const { termId } = term;
  const { opensAt = null, maxCredits = null } = allowanceIn(termId, student) ?? {};
  const credits = creditsOf(held.flatMap((course) => (course?.term === termId ? course : [])));
  const view = { termId, studentId, opensAt, maxCredits, credits, term: viewOfTerm(term) };
  return { ...view, etag: etagOf(view) };
}
