import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { EventStore, Models, runInContext } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { HashingQueue } from '../credentials/hashing-queue.js';
import { PasswordCheck } from '../credentials/password-check.js';
import { hashPassword, isOutdated } from '../credentials/password-hash.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { LoginRefused } from '../errors.js';
import { type DenialReason, LoggedIn, LoginDenied } from '../events.js';
import { IdentityHashes } from '../identity-hashes.js';
import { actorOf, Sessions } from '../sessions/sessions.js';
import { LogIn, type Login } from './log-in.command.js';

@CommandHandler(LogIn)
export class LogInHandler implements ICommandHandler<LogIn> {
  constructor(
    @InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>,
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly hashes: IdentityHashes,
    private readonly check: PasswordCheck,
    private readonly hashing: HashingQueue,
    private readonly sessions: Sessions,
  ) {}

  execute(command: LogIn): Promise<Login> {
    return this.attempt(command, true);
  }

  private async attempt(command: LogIn, again: boolean): Promise<Login> {
    const { username, password, address } = command;
    const usernameHash = this.hashes.username(username);
    const account = await this.accounts.findOneBy({ usernameHash });
    // A disabled account's right password must count, and take as long, as a wrong one.
    const accountId = account?.disabled === false ? account.accountId : null;
    const credential = await this.check.match({ accountId, usernameHash, password, address });
    if (!account) return this.deny(null, 'unknown_username');
    if (account.disabled) return this.deny(account.accountId, 'disabled');
    if (!credential) return this.deny(account.accountId, 'wrong_password');

    const newHash = isOutdated(credential.passwordHash)
      ? await this.hashing.run(() => hashPassword(password))
      : undefined;
    // The token leaves by this variable: what `transactional` returns may be kept as a reply.
    let login: Login | undefined;
    await runInContext({ actor: actorOf(account.accountId) }, () =>
      this.store.transactional(async () => {
        login = await this.startSession(credential, newHash);
      }),
    );
    if (login) return login;
    // Another login may only have rehashed the same password.
    return again ? this.attempt(command, false) : this.deny(account.accountId, 'wrong_password');
  }

  /** Gives nothing if the password or the account changed while the password was checked. */
  private async startSession(checked: Credential, newHash?: string): Promise<Login | undefined> {
    const { accountId, passwordHash } = checked;
    const account = await this.models.load(Account, accountId);
    const unchanged = await this.credentials.existsBy({ accountId, passwordHash });
    if (account.disabled || !unchanged) return undefined;
    if (newHash) {
      account.rehashPassword();
      await this.credentials.update({ accountId }, { passwordHash: newHash });
      await this.models.save(account);
    }
    const { sessionId, token, expiresAt } = await this.sessions.open(accountId);
    const event = new LoggedIn(accountId, sessionId, expiresAt.toISOString());
    const { position } = await this.store.append(event);
    return { token, expiresAt: event.expiresAt, position };
  }

  private async deny(accountId: string | null, reason: DenialReason): Promise<never> {
    await this.store.append(new LoginDenied(accountId, reason));
    throw new LoginRefused();
  }
}
