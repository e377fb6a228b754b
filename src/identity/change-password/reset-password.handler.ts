import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { AppendResult } from '../../event-sourcing/index.js';
import { PasswordReplacement } from './password-replacement.js';
import { ResetPassword } from './reset-password.command.js';

@CommandHandler(ResetPassword)
export class ResetPasswordHandler implements ICommandHandler<ResetPassword> {
  constructor(private readonly replacement: PasswordReplacement) {}

  execute({ accountId, password }: ResetPassword): Promise<AppendResult> {
    return this.replacement.replace(accountId, password);
  }
}
