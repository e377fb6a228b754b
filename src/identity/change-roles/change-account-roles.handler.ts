import { CommandHandler, type ICommandHandler, QueryBus } from '@nestjs/cqrs';
import { type AppendResult, Models } from '../../event-sourcing/index.js';
import { etagOf, requireMatch } from '../../fields/index.js';
import { Account } from '../account/account.js';
import { GetAccount } from '../directory/get-account.query.js';
import { ChangeAccountRoles } from './change-account-roles.command.js';

@CommandHandler(ChangeAccountRoles)
export class ChangeAccountRolesHandler implements ICommandHandler<ChangeAccountRoles> {
  constructor(
    private readonly models: Models,
    private readonly queries: QueryBus,
  ) {}

  async execute({ accountId, roles, ifMatch }: ChangeAccountRoles): Promise<AppendResult> {
    const account = await this.models.load(Account, accountId);
    if (ifMatch !== undefined) {
      // The view is read after the load, so a change that it lacks makes the save conflict.
      const view = await this.queries.execute(new GetAccount(accountId));
      requireMatch(ifMatch, etagOf(view), `Account "${accountId}"`);
    }
    account.changeRoles(roles);
    return this.models.save(account);
  }
}
