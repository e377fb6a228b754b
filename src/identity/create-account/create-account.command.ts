import { Command } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import type { Role } from '../../platform/index.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { IsNewPassword, IsRoles, IsUsername } from '../fields.js';

@DomainCommand('create-account')
export class CreateAccount extends Command<AppendResult & { accountId: string }> {
  @IsUsername() readonly username: string;
  @Concealed() @IsNewPassword() declare readonly password: string;
  @IsRoles() readonly roles: readonly Role[];
  @IsOptional() @IsId() readonly studentId?: string | null;

  constructor(
    username: string,
    password: string,
    roles: readonly Role[],
    studentId?: string | null,
  ) {
    super();
    this.username = username;
    this.password = password;
    this.roles = roles;
    this.studentId = studentId;
  }
}
