import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventStore, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { Sessions } from '../sessions/sessions.js';
import { DisableAccount } from './disable-account.command.js';

@CommandHandler(DisableAccount)
export class DisableAccountHandler implements ICommandHandler<DisableAccount> {
  constructor(
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly sessions: Sessions,
  ) {}

  execute({ accountId }: DisableAccount): Promise<AppendResult> {
    return this.store.transactional(async () => {
      const account = await this.models.load(Account, accountId);
      account.disable();
      await this.sessions.closeAll(accountId);
      return this.models.save(account);
    });
  }
}
