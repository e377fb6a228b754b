import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { IsNewPassword } from '../fields.js';

/** Sets an account's password without knowing the old one. */
@DomainCommand('reset-password')
export class ResetPassword extends Command<AppendResult> {
  @IsId() readonly accountId: string;
  @Concealed() @IsNewPassword() declare readonly password: string;

  constructor(accountId: string, password: string) {
    super();
    this.accountId = accountId;
    this.password = password;
  }
}
