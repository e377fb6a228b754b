import { IsIn } from 'class-validator';
import { DomainQuery } from '../../event-sourcing/index.js';
import { IsId, Omittable, PagedQuery } from '../../fields/index.js';
import { type PageParams, type Role, ROLES } from '../../platform/index.js';
import { IsUsername } from '../fields.js';
import type { AccountView } from './account.view.js';

@DomainQuery('list-accounts')
export class ListAccounts extends PagedQuery<AccountView> {
  @Omittable() @IsUsername() readonly username?: string;
  @Omittable() @IsId() readonly studentId?: string;
  @Omittable() @IsIn(ROLES) readonly role?: Role;

  constructor(params: PageParams & { username?: string; studentId?: string; role?: Role }) {
    super(params);
    this.username = params.username;
    this.studentId = params.studentId;
    this.role = params.role;
  }
}
