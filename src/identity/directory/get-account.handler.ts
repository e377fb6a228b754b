import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { AggregateNotFound } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { AccountRow } from './account-row.entity.js';
import { type AccountView, viewOf } from './account.view.js';
import { GetAccount } from './get-account.query.js';

@QueryHandler(GetAccount)
export class GetAccountHandler implements IQueryHandler<GetAccount> {
  constructor(@InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>) {}

  async execute({ accountId }: GetAccount): Promise<AccountView> {
    const account = await this.accounts.findOneBy({ accountId });
    if (!account) throw new AggregateNotFound(Account, accountId);
    return viewOf(account);
  }
}
