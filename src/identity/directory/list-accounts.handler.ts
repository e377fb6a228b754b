import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Raw, Repository } from 'typeorm';
import { idsAfter } from '../../fields/index.js';
import { type Page, pageOf } from '../../platform/index.js';
import { IdentityHashes } from '../identity-hashes.js';
import { AccountRow } from './account-row.entity.js';
import { type AccountView, viewOf } from './account.view.js';
import { ListAccounts } from './list-accounts.query.js';

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(
    @InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>,
    private readonly hashes: IdentityHashes,
  ) {}

  async execute({
    limit,
    after,
    username,
    studentId,
    role,
  }: ListAccounts): Promise<Page<AccountView>> {
    const rows = await this.accounts.find({
      where: {
        accountId: idsAfter(after),
        ...(username && { usernameHash: this.hashes.username(username) }),
        ...(studentId && { studentId }),
        ...(role && { roles: Raw((roles) => `jsonb_exists(${roles}, :role)`, { role }) }),
      },
      order: { accountId: 'ASC' },
      take: limit + 1,
    });
    return pageOf(rows.map(viewOf), limit, (account) => account.accountId);
  }
}
