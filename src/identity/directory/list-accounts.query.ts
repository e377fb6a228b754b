import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, Omittable, PagedQuery } from '../../fields/index.js';
import type { PageParams } from '../../platform/index.js';
import { IsUsername } from '../fields.js';
import type { AccountView } from './account.view.js';

@DomainQuery('list-accounts')
export class ListAccounts extends PagedQuery<AccountView> {
  @Omittable() @IsUsername() readonly username?: string;
  @Omittable() @IsId() readonly studentId?: string;

  constructor(params: PageParams & { username?: string; studentId?: string }) {
    super(params);
    this.username = params.username;
    this.studentId = params.studentId;
  }
}
