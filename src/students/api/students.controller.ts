import { Body, Controller, Get, HttpCode, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiIfMatch, IfMatch, SearchParams } from '../../fields/index.js';
import {
  ApiPage,
  ApiProblems,
  AuthorisedOnBus,
  type Page,
  WriteResponse,
} from '../../platform/index.js';
import { ChangeStudent } from '../change-student/change-student.command.js';
import { GetStudent } from '../directory/get-student.query.js';
import { ListStudents } from '../directory/list-students.query.js';
import { StudentView } from '../directory/student.view.js';
import { EraseStudent } from '../erase-student/erase-student.command.js';
import { RegisterStudent } from '../register-student/register-student.command.js';
import { ReinstateStudent } from '../withdraw-student/reinstate-student.js';
import { WithdrawStudent } from '../withdraw-student/withdraw-student.command.js';
import { ChangeStudentBody, RegisterStudentBody, RegisterStudentResponse } from './students.dto.js';

@ApiTags('Students')
@AuthorisedOnBus()
@Controller('students')
export class StudentsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @ApiOperation({ operationId: 'registerStudent', summary: 'Register a student' })
  @ApiCreatedResponse({ type: RegisterStudentResponse, description: 'The student is registered.' })
  @ApiProblems({ 409: ['student_exists', 'email_taken'] })
  async register(@Body() body: RegisterStudentBody): Promise<RegisterStudentResponse> {
    const command = new RegisterStudent(body.studentId, body.name, body.email);
    const { studentId, position } = await this.commands.execute(command);
    return { studentId, position };
  }

  @Get()
  @ApiOperation({ operationId: 'listStudents', summary: 'List or search students, by id' })
  @ApiPage(StudentView)
  list(@Query() params: SearchParams): Promise<Page<StudentView>> {
    return this.queries.execute(new ListStudents(params));
  }

  @Get(':studentId')
  @ApiOperation({ operationId: 'getStudent', summary: 'Get a student' })
  @ApiOkResponse({ type: StudentView, description: 'The student.' })
  @ApiProblems({ 404: ['student_not_found'] })
  async get(
    @Param('studentId') studentId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StudentView> {
    const student = await this.queries.execute(new GetStudent(studentId));
    response.setHeader('ETag', student.etag);
    return student;
  }

  @Patch(':studentId')
  @ApiOperation({ operationId: 'changeStudent', summary: "Change a student's name or e-mail" })
  @ApiOkResponse({ type: WriteResponse, description: 'The student has these details.' })
  @ApiProblems({
    404: ['student_not_found'],
    409: ['email_taken', 'student_withdrawn'],
    412: ['precondition_failed'],
  })
  @ApiIfMatch()
  async change(
    @Param('studentId') studentId: string,
    @Body() { name, email }: ChangeStudentBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    const command = new ChangeStudent(studentId, name, email, ifMatch);
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Post(':studentId/withdrawal')
  @HttpCode(200)
  @ApiOperation({ operationId: 'withdrawStudent', summary: 'Withdraw a student' })
  @ApiOkResponse({
    type: WriteResponse,
    description: 'Withdrawn. Seats and waitlist places are released in the background.',
  })
  @ApiProblems({ 404: ['student_not_found'], 409: ['student_withdrawn'] })
  async withdraw(@Param('studentId') studentId: string): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new WithdrawStudent(studentId));
    return { position };
  }

  @Post(':studentId/reinstatement')
  @HttpCode(200)
  @ApiOperation({ operationId: 'reinstateStudent', summary: 'Reinstate a withdrawn student' })
  @ApiOkResponse({ type: WriteResponse, description: 'They may register again. No seat returns.' })
  @ApiProblems({ 404: ['student_not_found'], 409: ['student_not_withdrawn', 'student_withdrawn'] })
  async reinstate(@Param('studentId') studentId: string): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new ReinstateStudent(studentId));
    return { position };
  }

  @Post(':studentId/erasure')
  @HttpCode(200)
  @ApiOperation({
    operationId: 'eraseStudent',
    summary: "Erase a student's personal data, for good",
  })
  @ApiOkResponse({
    type: WriteResponse,
    description: 'Withdrawn and erased, with their accounts. Seats are released in the background.',
  })
  @ApiProblems({ 404: ['student_not_found'] })
  async erase(@Param('studentId') studentId: string): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new EraseStudent(studentId));
    return { position };
  }
}
