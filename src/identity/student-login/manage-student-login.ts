import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  type AppendResult,
  DomainCommand,
  EventRepository,
  EventStore,
  Models,
} from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { Settings } from '../../platform/index.js';
import { requireRegistered, studentDetails, studentStanding } from '../../students/index.js';
import type { Account } from '../account/account.js';
import { NoAddress, NoLogin, NoPublicUrl, NotResettable, StaffAccount } from '../errors.js';
import { InvitationRevoked, ResetRequested } from '../events.js';
import { lastInvitation } from '../folds.js';
import { Sessions } from '../sessions/sessions.js';
import { StudentAccounts } from './student-accounts.js';

abstract class StudentLoginCommand extends Command<AppendResult> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}

/** Mails a student a link by which they choose a new password. The old one works until then. */
@DomainCommand('reset-student-login')
export class ResetStudentLogin extends StudentLoginCommand {}

/** Disables a student's accounts, or takes their invitation back. */
@DomainCommand('disable-student-login')
export class DisableStudentLogin extends StudentLoginCommand {}

/** Lets a student log in again. */
@DomainCommand('enable-student-login')
export class EnableStudentLogin extends StudentLoginCommand {}

/** Registrars send these commands, so none reaches an account that has a staff role. */
function loginAmong([account]: readonly Account[], studentId: string): Account {
  if (!account) throw new NoLogin(studentId);
  if (account.isStaff) throw new StaffAccount(studentId);
  return account;
}

@CommandHandler(ResetStudentLogin)
export class ResetStudentLoginHandler implements ICommandHandler<ResetStudentLogin> {
  constructor(
    private readonly repository: EventRepository,
    private readonly accounts: StudentAccounts,
    private readonly settings: Settings,
  ) {}

  async execute({ studentId }: ResetStudentLogin): Promise<AppendResult> {
    if (!this.settings.publicUrl) throw new NoPublicUrl();
    const account = loginAmong(await this.accounts.of(studentId), studentId);
    if (account.disabled) throw new NotResettable(studentId, 'is disabled. Enable it first');
    if (!(await this.accounts.hasPassword(account.id))) {
      throw new NotResettable(studentId, 'has no password. Reset it at the sign-in provider');
    }
    const student = { student: studentId };
    return this.repository.decide(
      { standing: studentStanding(student), details: studentDetails(student) },
      ({ standing, details }) => {
        requireRegistered(studentId, standing);
        if (!details?.mailboxHash) throw new NoAddress(studentId);
        return new ResetRequested(account.id, studentId);
      },
    );
  }
}

@CommandHandler(DisableStudentLogin)
export class DisableStudentLoginHandler implements ICommandHandler<DisableStudentLogin> {
  constructor(
    private readonly store: EventStore,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly accounts: StudentAccounts,
    private readonly sessions: Sessions,
  ) {}

  execute({ studentId }: DisableStudentLogin): Promise<AppendResult> {
    return this.store.transactional(async () => {
      const all = await this.accounts.of(studentId);
      if (all.length === 0) return this.revokeInvitation(studentId);
      loginAmong(all, studentId);
      const accounts = all.filter(({ isStaff }) => !isStaff);
      for (const account of accounts) {
        account.disable();
        await this.sessions.closeAll(account.id);
      }
      return this.models.save(...accounts);
    });
  }

  private revokeInvitation(student: string): Promise<AppendResult> {
    return this.repository.decide({ invitation: lastInvitation({ student }) }, ({ invitation }) => {
      if (invitation === null) throw new NoLogin(student);
      return new InvitationRevoked(student);
    });
  }
}

@CommandHandler(EnableStudentLogin)
export class EnableStudentLoginHandler implements ICommandHandler<EnableStudentLogin> {
  constructor(
    private readonly models: Models,
    private readonly accounts: StudentAccounts,
  ) {}

  async execute({ studentId }: EnableStudentLogin): Promise<AppendResult> {
    const account = loginAmong(await this.accounts.of(studentId), studentId);
    account.enable();
    return this.models.save(account);
  }
}
