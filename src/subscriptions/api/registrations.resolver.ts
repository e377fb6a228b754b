import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Args, Float, ID, Mutation, Query, Resolver } from '@nestjs/graphql';
import { ChangeCourse } from '../../courses/index.js';
import { Id, Optional, WriteResult } from '../../platform/graphql/index.js';
import { StudentPageArgs } from '../../students/graphql.js';
import { SetAllowance } from '../allowances/set-allowance.js';
import { GetStudentTerm, ListStudentTerms } from '../allowances/student-terms.js';
import type { WaivableRule } from '../events.js';
import { GetOpeningDay } from '../opening-day/get-opening-day.js';
import { RegisterCourses } from '../registration/register-courses.js';
import { ListClashes } from '../roster/list-clashes.js';
import {
  ChangeCourseArgs,
  ChangeCourseResult,
  OpeningDay,
  StudentTerm,
  StudentTermPage,
  WaivableRuleEnum,
} from './terms.types.js';

@Resolver()
export class RegistrationsResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => StudentTerm, { nullable: true })
  studentTerm(
    @Id('termId') termId: string,
    @Id('studentId') studentId: string,
  ): Promise<StudentTerm> {
    return this.queries.execute(new GetStudentTerm(termId, studentId));
  }

  @Query(() => StudentTermPage, { description: 'Every term, by id, as it is for one student.' })
  studentTerms(@Args() args: StudentPageArgs): Promise<StudentTermPage> {
    return this.queries.execute(new ListStudentTerms(args.studentId, args));
  }

  @Query(() => OpeningDay, { description: 'How registration is going. For registrars.' })
  openingDay(@Optional('term') term?: string | null): Promise<OpeningDay> {
    return this.queries.execute(new GetOpeningDay(term ?? undefined));
  }

  @Mutation(() => WriteResult, { description: 'All of it happens, or nothing.' })
  registerCourses(
    @Id('studentId') studentId: string,
    @Optional('add', [ID]) add?: string[] | null,
    @Optional('drop', [ID]) drop?: string[] | null,
    @Optional('waive', [WaivableRuleEnum]) waive?: WaivableRule[] | null,
    @Optional('reason') reason?: string | null,
  ): Promise<WriteResult> {
    return this.commands.execute(new RegisterCourses(studentId, { add, drop, waive, reason }));
  }

  @Mutation(() => WriteResult, {
    description: "A student's own opening time and limit. What is left out stays. Null removes.",
  })
  setAllowance(
    @Id('termId') termId: string,
    @Id('studentId') studentId: string,
    @Optional('opensAt') opensAt?: string | null,
    @Optional('maxCredits', Float) maxCredits?: number | null,
    @Optional('ifMatch') ifMatch?: string | null,
  ): Promise<WriteResult> {
    return this.commands.execute(
      new SetAllowance(termId, studentId, { opensAt, maxCredits }, ifMatch ?? undefined),
    );
  }

  @Mutation(() => ChangeCourseResult, { description: 'What is left out stays. Null removes.' })
  async changeCourse(@Args() args: ChangeCourseArgs): Promise<ChangeCourseResult> {
    const { courseId, name, ifMatch } = args;
    const { position } = await this.commands.execute(
      new ChangeCourse(courseId, { ...args, name: name ?? undefined }, ifMatch ?? undefined),
    );
    if (args.meetings === undefined) return { position };
    return { position, clashes: await this.queries.execute(new ListClashes(courseId)) };
  }
}
