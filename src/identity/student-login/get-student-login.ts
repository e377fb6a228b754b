import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Clock, DomainQuery, EventRepository } from '../../event-sourcing/index.js';
import { ID, IsId, TIME } from '../../fields/index.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { USERNAME } from '../fields.js';
import { lastInvitation } from '../folds.js';
import { isOpen } from './invite-students.js';
import { StudentAccounts } from './student-accounts.js';

/** `invited` lasts until the invitation is accepted or its link stops working. */
export const LOGIN_STATUSES = ['none', 'invited', 'active', 'disabled'] as const;

/** Whether and how a student can log in. */
export class StudentLoginView {
  @ApiProperty({ enum: LOGIN_STATUSES }) status!: (typeof LOGIN_STATUSES)[number];
  @ApiProperty({ ...ID, nullable: true }) accountId!: string | null;
  @ApiProperty({ ...USERNAME, nullable: true }) username!: string | null;
  @ApiProperty() hasPassword!: boolean;
  @ApiProperty({ description: 'It is linked to a user of a sign-in provider.' }) linked!: boolean;
  @ApiProperty({ description: 'It has a staff role, so only admins change it.' }) staff!: boolean;
  @ApiProperty({ ...TIME, nullable: true }) invitedAt!: string | null;
}

/** Whether a student has a login. */
@DomainQuery('get-student-login')
export class GetStudentLogin extends Query<StudentLoginView> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}

@QueryHandler(GetStudentLogin)
export class GetStudentLoginHandler implements IQueryHandler<GetStudentLogin> {
  constructor(
    @InjectRepository(AccountRow) private readonly rows: Repository<AccountRow>,
    private readonly repository: EventRepository,
    private readonly accounts: StudentAccounts,
    private readonly clock: Clock,
  ) {}

  async execute({ studentId }: GetStudentLogin): Promise<StudentLoginView> {
    const [account] = await this.accounts.of(studentId);
    const { invitation } = await this.repository.state({
      invitation: lastInvitation({ student: studentId }),
    });
    const invitedAt = invitation?.at ?? null;
    if (!account) {
      const invited = isOpen(invitation, this.clock.now());
      const nothing = { accountId: null, username: null, hasPassword: false, linked: false };
      return { status: invited ? 'invited' : 'none', ...nothing, staff: false, invitedAt };
    }
    return {
      status: account.disabled ? 'disabled' : 'active',
      accountId: account.id,
      username: (await this.rows.findOneBy({ accountId: account.id }))?.username ?? null,
      hasPassword: await this.accounts.hasPassword(account.id),
      linked: account.link !== null,
      staff: account.isStaff,
      invitedAt,
    };
  }
}
