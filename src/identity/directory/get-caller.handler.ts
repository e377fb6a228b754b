import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { currentContext } from '../../event-sourcing/index.js';
import type { Principal } from '../../platform/index.js';
import { AccountRow } from './account-row.entity.js';
import type { CallerView } from './account.view.js';
import { GetCaller } from './get-caller.query.js';

@QueryHandler(GetCaller)
export class GetCallerHandler implements IQueryHandler<GetCaller> {
  constructor(@InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>) {}

  async execute(): Promise<CallerView> {
    const { actor = 'system', principal } = currentContext();
    const { accountId = null, studentId = null, roles = [] } = principal as Partial<Principal>;
    const account = accountId === null ? null : await this.accounts.findOneBy({ accountId });
    return { actor, accountId, username: account?.username ?? null, roles, studentId };
  }
}
