import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { type AppendResult, EventStore, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { HashingQueue } from '../credentials/hashing-queue.js';
import { hashPassword } from '../credentials/password-hash.js';
import { Sessions } from '../sessions/sessions.js';

/** Replaces a password and ends the account's logins, in one transaction. */
@Injectable()
export class PasswordReplacement {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly hashing: HashingQueue,
    private readonly sessions: Sessions,
  ) {}

  /** `check` runs under the writer lock, and throws to refuse. */
  async replace(
    accountId: string,
    password: string,
    check?: () => Promise<void>,
  ): Promise<AppendResult> {
    const passwordHash = await this.hashing.run(() => hashPassword(password));
    return this.store.transactional(async () => {
      await check?.();
      const account = await this.models.load(Account, accountId);
      account.changePassword();
      await this.credentials.upsert({ accountId, passwordHash }, ['accountId']);
      await this.sessions.closeAll(accountId);
      return this.models.save(account);
    });
  }
}
