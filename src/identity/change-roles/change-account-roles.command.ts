import { Command } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId, Omittable } from '../../fields/index.js';
import type { Role } from '../../platform/index.js';
import { IsRoles } from '../fields.js';

/** It holds from the account's next request on, with the tokens that it has. */
@DomainCommand('change-account-roles')
export class ChangeAccountRoles extends Command<AppendResult> {
  @IsId() readonly accountId: string;
  @IsRoles() readonly roles: readonly Role[];
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(accountId: string, roles: readonly Role[], ifMatch?: string) {
    super();
    this.accountId = accountId;
    this.roles = roles;
    this.ifMatch = ifMatch;
  }
}
