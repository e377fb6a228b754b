import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Args, ID, Mutation, Query, Resolver } from '@nestjs/graphql';
import { Id, Optional, SearchArgs, WriteResult } from '../../platform/graphql/index.js';
import { ChangeStudent } from '../change-student/change-student.command.js';
import { GetStudent } from '../directory/get-student.query.js';
import { ListStudents } from '../directory/list-students.query.js';
import { EraseStudent } from '../erase-student/erase-student.command.js';
import { RegisterStudent } from '../register-student/register-student.command.js';
import { ReinstateStudent } from '../withdraw-student/reinstate-student.js';
import { WithdrawStudent } from '../withdraw-student/withdraw-student.command.js';
import { RegisterStudentResult, StudentPage, StudentType } from './students.types.js';

@Resolver()
export class StudentsResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => StudentType, { nullable: true })
  student(@Id('id') studentId: string): Promise<StudentType> {
    return this.queries.execute(new GetStudent(studentId));
  }

  @Query(() => StudentPage, { description: 'Lists or searches students, by id.' })
  students(@Args() args: SearchArgs): Promise<StudentPage> {
    return this.queries.execute(new ListStudents(args));
  }

  @Mutation(() => RegisterStudentResult, { description: 'With no id, one is generated.' })
  registerStudent(
    @Optional('studentId', ID) studentId: string | null,
    @Args('name') name: string,
    @Optional('email') email?: string | null,
  ): Promise<RegisterStudentResult> {
    return this.commands.execute(new RegisterStudent(studentId ?? undefined, name, email));
  }

  @Mutation(() => WriteResult, {
    description: 'What is left out stays. An email of null removes the address.',
  })
  changeStudent(
    @Id('studentId') studentId: string,
    @Optional('name') name?: string | null,
    @Optional('email') email?: string | null,
    @Optional('ifMatch') ifMatch?: string | null,
  ): Promise<WriteResult> {
    return this.commands.execute(
      new ChangeStudent(studentId, name ?? undefined, email, ifMatch ?? undefined),
    );
  }

  @Mutation(() => WriteResult)
  withdrawStudent(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new WithdrawStudent(studentId));
  }

  @Mutation(() => WriteResult, {
    description: 'Withdraws a student, and destroys their name, address and user names for good.',
  })
  eraseStudent(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new EraseStudent(studentId));
  }

  @Mutation(() => WriteResult, { description: 'Lets a withdrawn student register again.' })
  reinstateStudent(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new ReinstateStudent(studentId));
  }
}
