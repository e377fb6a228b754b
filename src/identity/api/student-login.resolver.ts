import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Field, ID, Int, Mutation, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { enumOf, Id, WriteResult } from '../../platform/graphql/index.js';
import {
  GetStudentLogin,
  LOGIN_STATUSES,
  type StudentLoginView,
} from '../student-login/get-student-login.js';
import { type Invitations, inviteAll, InviteStudent } from '../student-login/invite-students.js';
import {
  DisableStudentLogin,
  EnableStudentLogin,
  ResetStudentLogin,
} from '../student-login/manage-student-login.js';

const LoginStatusEnum = enumOf('LoginStatus', LOGIN_STATUSES);

@ObjectType('StudentLogin')
class StudentLoginType implements StudentLoginView {
  @Field(() => LoginStatusEnum) status!: StudentLoginView['status'];
  @Field(() => ID, { nullable: true }) accountId!: string | null;
  @Field(() => String, { nullable: true }) username!: string | null;
  @Field() hasPassword!: boolean;
  @Field({ description: 'It is linked to a user of a sign-in provider.' }) linked!: boolean;
  @Field({ description: 'It has a staff role, so only admins change it.' }) staff!: boolean;
  @Field(() => String, { nullable: true }) invitedAt!: string | null;
}

@ObjectType()
class InvitationsResult extends WriteResult implements Invitations {
  @Field(() => Int) invited!: number;
  @Field(() => Int) alreadyInvited!: number;
  @Field(() => Int) withLogin!: number;
  @Field(() => Int) withoutAddress!: number;
  @Field(() => Int) withdrawn!: number;
}

/** What the registrar's office does about students' logins. */
@Resolver()
export class StudentLoginResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Query(() => StudentLoginType, { description: 'Whether a student has a login.' })
  studentLogin(@Id('studentId') studentId: string): Promise<StudentLoginType> {
    return this.queries.execute(new GetStudentLogin(studentId));
  }

  @Mutation(() => InvitationsResult, { description: 'A repeat invites nobody twice.' })
  inviteAllStudents(): Promise<InvitationsResult> {
    return inviteAll(this.commands);
  }

  @Mutation(() => WriteResult, { description: 'Mails a link by which to choose a password.' })
  inviteStudent(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new InviteStudent(studentId));
  }

  @Mutation(() => WriteResult, { description: 'Mails a link by which to choose a new password.' })
  resetStudentLogin(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new ResetStudentLogin(studentId));
  }

  @Mutation(() => WriteResult, { description: 'Disables the login, or takes an invitation back.' })
  disableStudentLogin(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new DisableStudentLogin(studentId));
  }

  @Mutation(() => WriteResult)
  enableStudentLogin(@Id('studentId') studentId: string): Promise<WriteResult> {
    return this.commands.execute(new EnableStudentLogin(studentId));
  }
}
