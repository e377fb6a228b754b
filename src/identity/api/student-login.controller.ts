import { Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { type Command, CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import type { AppendResult } from '../../event-sourcing/index.js';
import { ApiProblems, AuthorisedOnBus, WriteResponse } from '../../platform/index.js';
import { GetStudentLogin, StudentLoginView } from '../student-login/get-student-login.js';
import { type Invitations, inviteAll, InviteStudent } from '../student-login/invite-students.js';
import {
  DisableStudentLogin,
  EnableStudentLogin,
  ResetStudentLogin,
} from '../student-login/manage-student-login.js';

const COUNT = { type: 'integer' } as const;

class InvitationsResponse extends WriteResponse implements Invitations {
  @ApiProperty(COUNT) invited!: number;
  @ApiProperty(COUNT) alreadyInvited!: number;
  @ApiProperty(COUNT) withLogin!: number;
  @ApiProperty(COUNT) withoutAddress!: number;
  @ApiProperty(COUNT) withdrawn!: number;
}

const NOT_FOUND = { 404: ['student_not_found'] };
const NO_MAIL = ['public_url_not_set', 'student_withdrawn', 'student_has_no_address'];
const NO_LOGIN = ['student_has_no_login', 'staff_account'];

/** What the registrar's office does about students' logins. */
@ApiTags('Accounts')
@AuthorisedOnBus()
@Controller()
export class StudentLoginController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('invitations')
  @HttpCode(200)
  @ApiOperation({ operationId: 'inviteAllStudents', summary: 'Invite all who have no login' })
  @ApiOkResponse({ type: InvitationsResponse, description: 'A repeat invites nobody twice.' })
  @ApiProblems({ 409: ['public_url_not_set'] })
  inviteAll(): Promise<InvitationsResponse> {
    return inviteAll(this.commands);
  }

  @Get('students/:studentId/login')
  @ApiOperation({ operationId: 'getStudentLogin', summary: 'See whether a student has a login' })
  @ApiOkResponse({ type: StudentLoginView, description: 'The login.' })
  @ApiProblems(NOT_FOUND)
  get(@Param('studentId') studentId: string): Promise<StudentLoginView> {
    return this.queries.execute(new GetStudentLogin(studentId));
  }

  @Post('students/:studentId/login/invitation')
  @HttpCode(200)
  @ApiOperation({ operationId: 'inviteStudent', summary: 'Invite a student by mail' })
  @ApiOkResponse({ type: WriteResponse, description: 'The mail is on its way.' })
  @ApiProblems({ ...NOT_FOUND, 409: [...NO_MAIL, 'student_has_login'] })
  invite(@Param('studentId') studentId: string): Promise<WriteResponse> {
    return this.write(new InviteStudent(studentId));
  }

  @Post('students/:studentId/login/reset')
  @HttpCode(200)
  @ApiOperation({ operationId: 'resetStudentLogin', summary: 'Mail a student a reset link' })
  @ApiOkResponse({ type: WriteResponse, description: 'The mail is on its way.' })
  @ApiProblems({ ...NOT_FOUND, 409: [...NO_MAIL, ...NO_LOGIN, 'login_not_resettable'] })
  reset(@Param('studentId') studentId: string): Promise<WriteResponse> {
    return this.write(new ResetStudentLogin(studentId));
  }

  @Post('students/:studentId/login/disabling')
  @HttpCode(200)
  @ApiOperation({ operationId: 'disableStudentLogin', summary: 'Disable a login or an invitation' })
  @ApiOkResponse({ type: WriteResponse, description: 'Its sessions and links have ended.' })
  @ApiProblems({ ...NOT_FOUND, 409: NO_LOGIN })
  disable(@Param('studentId') studentId: string): Promise<WriteResponse> {
    return this.write(new DisableStudentLogin(studentId));
  }

  @Post('students/:studentId/login/enabling')
  @HttpCode(200)
  @ApiOperation({ operationId: 'enableStudentLogin', summary: "Enable a student's login" })
  @ApiOkResponse({ type: WriteResponse, description: 'The student can log in.' })
  @ApiProblems({ ...NOT_FOUND, 409: NO_LOGIN })
  enable(@Param('studentId') studentId: string): Promise<WriteResponse> {
    return this.write(new EnableStudentLogin(studentId));
  }

  private async write(command: Command<AppendResult>): Promise<WriteResponse> {
    const { position } = await this.commands.execute(command);
    return { position };
  }
}
