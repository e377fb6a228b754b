import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { AccountView } from './account.view.js';

@DomainQuery('get-account')
export class GetAccount extends Query<AccountView> {
  @IsId() readonly accountId: string;

  constructor(accountId: string) {
    super();
    this.accountId = accountId;
  }
}
