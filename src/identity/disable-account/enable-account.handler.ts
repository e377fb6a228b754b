import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { EnableAccount } from './enable-account.command.js';

@CommandHandler(EnableAccount)
export class EnableAccountHandler implements ICommandHandler<EnableAccount> {
  constructor(private readonly models: Models) {}

  async execute({ accountId }: EnableAccount): Promise<AppendResult> {
    const account = await this.models.load(Account, accountId);
    account.enable();
    return this.models.save(account);
  }
}
