import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { EventRepository, Inline, Models } from '../../event-sourcing/index.js';
import { StudentErased } from '../../students/index.js';
import { Account } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { accountsOf } from '../folds.js';
import { OneTimeSecrets } from '../one-time-secrets/one-time-secrets.js';
import { Sessions } from '../sessions/sessions.js';

/** Inline, so that a student and their accounts are erased together or not at all. */
@EventsHandler(StudentErased)
@Inline()
export class AccountErasure implements IEventHandler<StudentErased> {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly sessions: Sessions,
    private readonly secrets: OneTimeSecrets,
  ) {}

  async handle({ studentId }: StudentErased): Promise<void> {
    await this.secrets.removeAllOf(studentId);
    const { ids } = await this.repository.state({ ids: accountsOf({ owner: studentId }) });
    for (const accountId of ids) {
      const account = await this.models.load(Account, accountId);
      account.erase();
      await this.sessions.closeAll(accountId);
      await this.credentials.delete({ accountId });
      await this.models.save(account);
    }
  }
}
