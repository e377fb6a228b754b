import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { type AppendResult, EventStore, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { HashingQueue } from '../credentials/hashing-queue.js';
import { LoginThrottle } from '../credentials/login-throttle.js';
import { hashPassword } from '../credentials/password-hash.js';
import { Sessions } from '../sessions/sessions.js';

/** Replaces a password, ends the account's logins and lifts its lockout, in one transaction. */
@Injectable()
export class PasswordReplacement {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly events: EventStore,
    private readonly models: Models,
    private readonly hashing: HashingQueue,
    private readonly sessions: Sessions,
    private readonly throttle: LoginThrottle,
  ) {}

  /** `check` runs under the writer lock, and throws to refuse. */
  async replace(
    accountId: string,
    password: string,
    check?: () => Promise<void>,
  ): Promise<AppendResult> {
    const passwordHash = await this.hashing.run(() => hashPassword(password));
    return this.events.transactional(async () => {
      await check?.();
      return this.store(await this.models.load(Account, accountId), passwordHash);
    });
  }

  /** The part of `replace` that runs under the writer lock. */
  async store(account: Account, passwordHash: string): Promise<AppendResult> {
    account.changePassword();
    await this.credentials.upsert({ accountId: account.id, passwordHash }, ['accountId']);
    await this.sessions.closeAll(account.id);
    await this.throttle.lift(account.usernameHash);
    return this.models.save(account);
  }
}
