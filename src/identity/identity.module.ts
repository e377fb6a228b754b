import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { exportedTable } from '../event-sourcing/index.js';
import { AccountTokens } from '../platform/index.js';
import { AccountsController } from './api/accounts.controller.js';
import { AuthController } from './api/auth.controller.js';
import { PersonalDataController } from './api/personal-data.controller.js';
import { ChangePasswordHandler } from './change-password/change-password.handler.js';
import { PasswordReplacement } from './change-password/password-replacement.js';
import { ResetPasswordHandler } from './change-password/reset-password.handler.js';
import { ChangeAccountRolesHandler } from './change-roles/change-account-roles.handler.js';
import { CreateAccountCli } from './create-account/create-account.cli.js';
import { CreateAccountHandler } from './create-account/create-account.handler.js';
import { Credential } from './credentials/credential.entity.js';
import { HashingQueue } from './credentials/hashing-queue.js';
import { LoginAttempts } from './credentials/login-attempts.entity.js';
import { LoginThrottle } from './credentials/login-throttle.js';
import { PasswordCheck } from './credentials/password-check.js';
import { AccountRow } from './directory/account-row.entity.js';
import { AccountsProjector } from './directory/accounts.projector.js';
import { GetAccountHandler } from './directory/get-account.handler.js';
import { GetCallerHandler } from './directory/get-caller.handler.js';
import { ListAccountsHandler } from './directory/list-accounts.handler.js';
import { DisableAccountHandler } from './disable-account/disable-account.handler.js';
import { EnableAccountHandler } from './disable-account/enable-account.handler.js';
import { IdentityHashes } from './identity-hashes.js';
import { LogInHandler } from './log-in/log-in.handler.js';
import { LogOutHandler } from './log-out/log-out.handler.js';
import { AccountErasure } from './personal-data/account-erasure.handler.js';
import { GetPersonalDataHandler } from './personal-data/get-personal-data.handler.js';
import { AccessGuard } from './policy/access.guard.js';
import { Session } from './sessions/session.entity.js';
import { Sessions } from './sessions/sessions.js';

/** Global, so that the platform finds `AccountTokens` without importing this context. */
@Global()
@Module({
  imports: [TypeOrmModule.forFeature([AccountRow, Credential, LoginAttempts, Session])],
  controllers: [AccountsController, AuthController, PersonalDataController],
  providers: [
    AccessGuard,
    AccountErasure,
    AccountsProjector,
    ChangeAccountRolesHandler,
    ChangePasswordHandler,
    CreateAccountCli,
    CreateAccountHandler,
    DisableAccountHandler,
    EnableAccountHandler,
    GetAccountHandler,
    GetCallerHandler,
    GetPersonalDataHandler,
    HashingQueue,
    IdentityHashes,
    ListAccountsHandler,
    LogInHandler,
    LoginThrottle,
    LogOutHandler,
    PasswordCheck,
    PasswordReplacement,
    ResetPasswordHandler,
    Sessions,
    // Logins and their limits belong to an installation, and stay behind.
    exportedTable('credentials'),
    { provide: AccountTokens, useExisting: Sessions },
  ],
  exports: [AccountTokens],
})
export class IdentityModule {}
