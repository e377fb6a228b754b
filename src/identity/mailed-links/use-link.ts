import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { IsString } from 'class-validator';
import { Repository } from 'typeorm';
import {
  DomainCommand,
  DomainQuery,
  EventStore,
  Models,
  runInContext,
} from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { PasswordReplacement } from '../change-password/password-replacement.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { HashingQueue } from '../credentials/hashing-queue.js';
import { hashPassword } from '../credentials/password-hash.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { LinkIsDead } from '../errors.js';
import { IsNewPassword } from '../fields.js';
import { type Grant, OneTimeSecrets } from '../one-time-secrets/one-time-secrets.js';
import { actorOf } from '../sessions/sessions.js';
import { StudentAccounts } from '../student-login/student-accounts.js';

/** What a mailed link is for, and the user name whose password it sets. It stays usable. */
@DomainQuery('inspect-link')
export class InspectLink extends Query<{ purpose: string; username: string }> {
  @Concealed() @IsString() declare readonly secret: string;

  constructor(secret: string) {
    super();
    this.secret = secret;
  }
}

/** Accepts an invitation, or ends a reset. */
@DomainCommand('set-password-by-link')
export class SetPasswordByLink extends Command<{ username: string; position: number }> {
  @Concealed() @IsString() declare readonly secret: string;
  @Concealed() @IsNewPassword() declare readonly password: string;

  constructor(secret: string, password: string) {
    super();
    this.secret = secret;
    this.password = password;
  }
}

async function grantOf(secrets: OneTimeSecrets, secret: string): Promise<Grant> {
  const grant = await secrets.find(secret, ['invitation', 'reset']);
  if (!grant) throw new LinkIsDead();
  return grant;
}

@QueryHandler(InspectLink)
export class InspectLinkHandler implements IQueryHandler<InspectLink> {
  constructor(
    @InjectRepository(AccountRow) private readonly rows: Repository<AccountRow>,
    private readonly secrets: OneTimeSecrets,
    private readonly accounts: StudentAccounts,
  ) {}

  async execute({ secret }: InspectLink): Promise<{ purpose: string; username: string }> {
    const { purpose, accountId, studentId } = await grantOf(this.secrets, secret);
    const { username } = await (accountId === null
      ? this.accounts.freeUsername(studentId!)
      : this.rows.findOneByOrFail({ accountId }));
    return { purpose, username };
  }
}

@CommandHandler(SetPasswordByLink)
export class SetPasswordByLinkHandler implements ICommandHandler<SetPasswordByLink> {
  constructor(
    @InjectRepository(AccountRow) private readonly rows: Repository<AccountRow>,
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly secrets: OneTimeSecrets,
    private readonly accounts: StudentAccounts,
    private readonly hashing: HashingQueue,
    private readonly replacement: PasswordReplacement,
  ) {}

  async execute(command: SetPasswordByLink): Promise<{ username: string; position: number }> {
    const { secret, password } = command;
    // Also before the lock, so that only the bearer of a link can cause the work of a hash.
    await grantOf(this.secrets, secret);
    const passwordHash = await this.hashing.run(() => hashPassword(password));
    return this.store.transactional(async () => {
      const grant = await grantOf(this.secrets, secret);
      await this.secrets.removeAllOf(grant.studentId!);
      const { account, username } = await this.accountFor(grant);
      const { position } = await runInContext({ actor: actorOf(account.id) }, () =>
        this.replacement.store(account, passwordHash),
      );
      return { username, position };
    });
  }

  private async accountFor(grant: Grant): Promise<{ account: Account; username: string }> {
    const { accountId, studentId } = grant;
    if (accountId === null) return this.accounts.open(studentId!);
    const account = await this.models.load(Account, accountId);
    // These may have come in between the checks of the request and its event.
    if (account.isStaff || account.disabled) throw new LinkIsDead();
    return { account, username: (await this.rows.findOneByOrFail({ accountId })).username };
  }
}
