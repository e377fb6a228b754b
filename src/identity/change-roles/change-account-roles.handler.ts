import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { ChangeAccountRoles } from './change-account-roles.command.js';

@CommandHandler(ChangeAccountRoles)
export class ChangeAccountRolesHandler implements ICommandHandler<ChangeAccountRoles> {
  constructor(private readonly models: Models) {}

  async execute({ accountId, roles }: ChangeAccountRoles): Promise<AppendResult> {
    const account = await this.models.load(Account, accountId);
    account.changeRoles(roles);
    return this.models.save(account);
  }
}
