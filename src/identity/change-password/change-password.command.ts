import { Command } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { IsNewPassword, IsPassword } from '../fields.js';

/** Changes the caller's own password. `address` is the client's, for the limit on wrong ones. */
@DomainCommand('change-password')
export class ChangePassword extends Command<AppendResult> {
  @Concealed() @IsPassword() declare readonly currentPassword: string;
  @Concealed() @IsNewPassword() declare readonly newPassword: string;
  @Concealed() @IsString() declare readonly address: string;

  constructor(currentPassword: string, newPassword: string, address: string) {
    super();
    this.currentPassword = currentPassword;
    this.newPassword = newPassword;
    this.address = address;
  }
}
