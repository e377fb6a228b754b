import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, Models } from '../../event-sourcing/index.js';
import { Account } from '../account/account.js';
import { PasswordCheck } from '../credentials/password-check.js';
import { WrongPassword } from '../errors.js';
import { callersSession } from '../sessions/caller.js';
import { Sessions } from '../sessions/sessions.js';
import { ChangePassword } from './change-password.command.js';
import { PasswordReplacement } from './password-replacement.js';

@CommandHandler(ChangePassword)
export class ChangePasswordHandler implements ICommandHandler<ChangePassword> {
  constructor(
    private readonly models: Models,
    private readonly check: PasswordCheck,
    private readonly replacement: PasswordReplacement,
    private readonly sessions: Sessions,
  ) {}

  async execute({ currentPassword, newPassword, address }: ChangePassword): Promise<AppendResult> {
    const { accountId, sessionId } = callersSession();
    const { usernameHash } = await this.models.load(Account, accountId);
    const guess = { accountId, usernameHash, password: currentPassword, address };
    if (!(await this.check.match(guess))) throw new WrongPassword();
    // A reset that came in while the passwords were hashed has ended this login, and must stand.
    return this.replacement.replace(accountId, newPassword, () => this.sessions.close(sessionId));
  }
}
