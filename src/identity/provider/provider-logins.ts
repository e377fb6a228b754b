import { Injectable } from '@nestjs/common';
import { EventRepository, EventStore, Models, runInContext } from '../../event-sourcing/index.js';
import { Unauthenticated } from '../../platform/index.js';
import { studentStanding } from '../../students/index.js';
import { Account } from '../account/account.js';
import { LoggedIn } from '../events.js';
import { subjectHolder } from '../folds.js';
import { IdentityHashes } from '../identity-hashes.js';
import type { Login } from '../log-in/log-in.command.js';
import { OneTimeSecrets } from '../one-time-secrets/one-time-secrets.js';
import { actorOf, Sessions } from '../sessions/sessions.js';
import { StudentAccounts } from '../student-login/student-accounts.js';
import type { ProviderUser } from './oidc-client.js';
import { SignInRefused } from './sign-in-refused.js';

/**
 * Turns a provider's user into a login. These are not commands, so that no generic route can send
 * one for a user whom no provider has vouched for.
 */
@Injectable()
export class ProviderLogins {
  constructor(
    private readonly store: EventStore,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly accounts: StudentAccounts,
    private readonly hashes: IdentityHashes,
    private readonly secrets: OneTimeSecrets,
    private readonly sessions: Sessions,
  ) {}

  /** Finds, links or makes the user's account, and gives a ticket for `redeem`. */
  async issueTicket(user: ProviderUser): Promise<string> {
    const subjectHash = this.hashes.subject(user.issuer, user.subject);
    let ticket!: string;
    await this.store.transactional(async () => {
      const { holder } = await this.repository.state({
        holder: subjectHolder({ subject: subjectHash }),
      });
      const account = await (holder ? this.returning(holder) : this.firstTime(user));
      if (account.disabled) throw new SignInRefused('disabled');
      account.linkTo({ issuer: user.issuer, subjectHash });
      const { id: accountId, studentId } = account;
      await runInContext({ actor: actorOf(accountId) }, () => this.models.save(account));
      const position = await this.store.head();
      ticket = await this.secrets.issue({ purpose: 'ticket', accountId, studentId, position });
    });
    return ticket;
  }

  /** Opens the session, so that its token travels only in the body of this one answer. */
  async redeem(ticket: string): Promise<Login> {
    const find = async (): Promise<string> => {
      const grant = await this.secrets.find(ticket, ['ticket']);
      if (!grant?.accountId) throw new Unauthenticated('This sign-in has expired. Start again.');
      return grant.accountId;
    };
    // Also before the lock, so that strangers cannot keep taking it.
    const accountId = await find();
    let login!: Login;
    await runInContext({ actor: actorOf(accountId) }, () =>
      this.store.transactional(async () => {
        await find();
        await this.secrets.remove(ticket);
        const { sessionId, token, expiresAt } = await this.sessions.open(accountId);
        const event = new LoggedIn(accountId, sessionId, expiresAt.toISOString());
        const { position } = await this.store.append(event);
        login = { token, expiresAt: event.expiresAt, position };
      }),
    );
    return login;
  }

  private async returning(accountId: string): Promise<Account> {
    const account = await this.models.load(Account, accountId);
    if (!account.isStaff && account.studentId) await this.requireRegistered(account.studentId);
    return account;
  }

  private async firstTime({ issuer, subject, studentId }: ProviderUser): Promise<Account> {
    if (studentId === null) throw new SignInRefused('not_linked', { subject });
    await this.requireRegistered(studentId, subject);
    const [account] = await this.accounts.of(studentId);
    if (!account) return (await this.accounts.open(studentId)).account;
    // A claim gives a student's rights and no more, and never displaces another of the provider's users.
    if (account.isStaff) throw new SignInRefused('not_linked', { subject });
    if (account.link?.issuer === issuer) throw new SignInRefused('taken', { subject, studentId });
    return account;
  }

  private async requireRegistered(studentId: string, subject?: string): Promise<void> {
    const { standing } = await this.repository.state({
      standing: studentStanding({ student: studentId }),
    });
    if (standing === 'unknown') throw new SignInRefused('unknown_student', { studentId, subject });
    if (standing !== 'registered') throw new SignInRefused('withdrawn', { studentId });
  }
}
