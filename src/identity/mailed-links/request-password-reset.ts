import { setTimeout as delay } from 'node:timers/promises';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { DomainCommand, EventRepository, EventStore, Models } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { StudentHashes } from '../../students/index.js';
import { Account } from '../account/account.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { LoginThrottle } from '../credentials/login-throttle.js';
import { NoPublicUrl } from '../errors.js';
import { ResetRequested } from '../events.js';
import { IsUsername } from '../fields.js';
import { lastMailboxUser, usernameHolder } from '../folds.js';
import { IdentityHashes } from '../identity-hashes.js';
import { StudentAccounts } from '../student-login/student-accounts.js';

/** Well above the look-ups that a known name adds, so that the time of the answer tells nothing. */
const ANSWER_AFTER_MS = 250;

/** `name` is a user name or a student's mail address. `address` is the client's, for the limit. */
@DomainCommand('request-password-reset')
export class RequestPasswordReset extends Command<void> {
  @Concealed() @IsUsername() declare readonly name: string;
  @Concealed() @IsString() declare readonly address: string;

  constructor(name: string, address: string) {
    super();
    this.name = name;
    this.address = address;
  }
}

@CommandHandler(RequestPasswordReset)
export class RequestPasswordResetHandler implements ICommandHandler<RequestPasswordReset> {
  constructor(
    private readonly store: EventStore,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly accounts: StudentAccounts,
    private readonly hashes: IdentityHashes,
    private readonly studentHashes: StudentHashes,
    private readonly throttle: LoginThrottle,
    private readonly settings: Settings,
  ) {}

  async execute({ name, address }: RequestPasswordReset): Promise<void> {
    if (!this.settings.publicUrl) throw new NoPublicUrl();
    await this.throttle.countResetRequest(this.hashes.username(name), address);
    const pause = delay(ANSWER_AFTER_MS);
    const account = await this.resettable(name);
    // A miss is written too, or a later write's position would show which names exist.
    await this.store.append(new ResetRequested(account?.id ?? null, account?.studentId ?? null));
    await pause;
  }

  /**
   * Never a staff account, since any registrar can change where its student's mail goes. Nor one
   * with no password, since that would be a way around its provider.
   */
  private async resettable(name: string): Promise<Account | undefined> {
    const mailboxHash = this.studentHashes.email(name).mailboxHash!;
    const { holder, user } = await this.repository.state({
      holder: usernameHolder({ username: this.hashes.username(name) }),
      user: lastMailboxUser({ email: mailboxHash }),
    });
    const candidates = [
      ...(holder === null ? [] : [await this.models.load(Account, holder)]),
      ...(user?.mailboxHash === mailboxHash ? await this.accounts.of(user.studentId) : []),
    ];
    for (const account of candidates) {
      if (account.isStaff || account.disabled || account.studentId === null) continue;
      if (await this.accounts.hasPassword(account.id)) return account;
    }
    return undefined;
  }
}
