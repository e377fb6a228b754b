import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { EventRepository, IdSource, Models } from '../../event-sourcing/index.js';
import { StudentNotFound, studentStanding } from '../../students/index.js';
import { Account, type HashedUsername } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { accountsOf, usernameHolder } from '../folds.js';
import { IdentityHashes } from '../identity-hashes.js';

/** Finds and opens the accounts that belong to a student. */
@Injectable()
export class StudentAccounts {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly hashes: IdentityHashes,
    private readonly ids: IdSource,
  ) {}

  /** The student's accounts. The first is their login: not a staff one, and enabled, if any is. */
  async of(studentId: string): Promise<Account[]> {
    const { ids, standing } = await this.repository.state({
      ids: accountsOf({ owner: studentId }),
      standing: studentStanding({ student: studentId }),
    });
    if (standing === 'unknown') throw new StudentNotFound(studentId);
    const accounts: Account[] = [];
    for (const id of ids) accounts.push(await this.models.load(Account, id));
    return accounts
      .filter(({ erased }) => !erased)
      .sort((a, b) => +a.isStaff - +b.isStaff || +a.disabled - +b.disabled);
  }

  /** An account for the student, still to be saved. Call it under the writer lock. */
  async open(studentId: string): Promise<{ account: Account; username: string }> {
    const name = await this.freeUsername(studentId);
    const account = this.models.create(Account, this.ids.next());
    account.open(name, ['student'], studentId);
    return { account, username: name.username };
  }

  /** The student's id, with a number behind it if another account has that name. */
  async freeUsername(studentId: string): Promise<HashedUsername> {
    const stem = studentId.replace(/\p{Cc}/gu, '').trim() || 'student';
    for (let number = 1; ; number++) {
      const username = number === 1 ? stem : `${stem}-${number}`;
      const usernameHash = this.hashes.username(username);
      const { holder } = await this.repository.state({
        holder: usernameHolder({ username: usernameHash }),
      });
      if (holder === null) return { username, usernameHash };
    }
  }

  hasPassword(accountId: string): Promise<boolean> {
    return this.credentials.existsBy({ accountId });
  }
}
