import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { exportedTable } from '../event-sourcing/index.js';
import { NotificationsModule } from '../notifications/index.js';
import { AccountTokens } from '../platform/index.js';
import { StudentsModule } from '../students/index.js';
import { SubscriptionsModule } from '../subscriptions/index.js';
import { AccountsController } from './api/accounts.controller.js';
import { AuthController } from './api/auth.controller.js';
import { MailedLinksController } from './api/mailed-links.controller.js';
import { OidcController } from './api/oidc.controller.js';
import { PersonalDataController } from './api/personal-data.controller.js';
import { StudentLoginController } from './api/student-login.controller.js';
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
import { AccountMail } from './mailed-links/account-mail.handler.js';
import { RequestPasswordResetHandler } from './mailed-links/request-password-reset.js';
import { InspectLinkHandler, SetPasswordByLinkHandler } from './mailed-links/use-link.js';
import { OneTimeSecret } from './one-time-secrets/one-time-secret.entity.js';
import { OneTimeSecrets } from './one-time-secrets/one-time-secrets.js';
import { AccountErasure } from './personal-data/account-erasure.handler.js';
import { GetPersonalDataHandler } from './personal-data/get-personal-data.handler.js';
import { AccessGuard } from './policy/access.guard.js';
import {
  AccountLinker,
  GetAccountLinkHandler,
  LinkAccountHandler,
} from './provider/link-account.js';
import { OidcClient } from './provider/oidc-client.js';
import { ProviderLogins } from './provider/provider-logins.js';
import { Session } from './sessions/session.entity.js';
import { Sessions } from './sessions/sessions.js';
import { GetStudentLoginHandler } from './student-login/get-student-login.js';
import { InviteAllStudentsHandler, InviteStudentHandler } from './student-login/invite-students.js';
import {
  DisableStudentLoginHandler,
  EnableStudentLoginHandler,
  ResetStudentLoginHandler,
} from './student-login/manage-student-login.js';
import { StudentAccounts } from './student-login/student-accounts.js';

/** Global, so that the platform finds `AccountTokens` without importing this context. */
@Global()
@Module({
  imports: [
    TypeOrmModule.forFeature([AccountRow, Credential, LoginAttempts, OneTimeSecret, Session]),
    NotificationsModule,
    StudentsModule,
    SubscriptionsModule,
  ],
  controllers: [
    AccountsController,
    AuthController,
    MailedLinksController,
    OidcController,
    PersonalDataController,
    StudentLoginController,
  ],
  providers: [
    AccessGuard,
    AccountErasure,
    AccountLinker,
    AccountMail,
    AccountsProjector,
    ChangeAccountRolesHandler,
    ChangePasswordHandler,
    CreateAccountCli,
    CreateAccountHandler,
    DisableAccountHandler,
    DisableStudentLoginHandler,
    EnableAccountHandler,
    EnableStudentLoginHandler,
    GetAccountHandler,
    GetAccountLinkHandler,
    GetCallerHandler,
    GetPersonalDataHandler,
    GetStudentLoginHandler,
    HashingQueue,
    IdentityHashes,
    InspectLinkHandler,
    InviteAllStudentsHandler,
    InviteStudentHandler,
    LinkAccountHandler,
    ListAccountsHandler,
    LogInHandler,
    LogOutHandler,
    LoginThrottle,
    OidcClient,
    OneTimeSecrets,
    PasswordCheck,
    PasswordReplacement,
    ProviderLogins,
    RequestPasswordResetHandler,
    ResetPasswordHandler,
    ResetStudentLoginHandler,
    Sessions,
    SetPasswordByLinkHandler,
    StudentAccounts,
    // Logins, links and limits belong to an installation, and stay behind.
    exportedTable('credentials'),
    { provide: AccountTokens, useExisting: Sessions },
  ],
  exports: [AccountTokens],
})
export class IdentityModule {}
