import { Command } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId, Omittable } from '../../fields/index.js';
import type { Role } from '../../platform/index.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { IsNewPassword, IsRoles, IsSubject, IsUsername, NeededWithoutSubject } from '../fields.js';

@DomainCommand('create-account')
export class CreateAccount extends Command<AppendResult & { accountId: string }> {
  @IsUsername() readonly username: string;
  @Concealed() @NeededWithoutSubject() @IsNewPassword() declare readonly password:
    string | undefined;
  @IsRoles() readonly roles: readonly Role[];
  @IsOptional() @IsId() readonly studentId?: string | null;
  /** The provider's user who may log in to it. It then needs no password. */
  @Omittable() @IsSubject() readonly subject?: string;

  constructor(
    username: string,
    password: string | undefined,
    roles: readonly Role[],
    studentId?: string | null,
    subject?: string,
  ) {
    super();
    this.username = username;
    this.password = password;
    this.roles = roles;
    this.studentId = studentId;
    this.subject = subject;
  }
}
