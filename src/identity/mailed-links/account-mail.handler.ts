import { EventsHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  Clock,
  Durable,
  type DurableContext,
  EventReader,
  IdSource,
} from '../../event-sourcing/index.js';
import { type Letter, MAIL_ATTEMPTS, StudentMailer } from '../../notifications/index.js';
import { Settings } from '../../platform/index.js';
import { AccountRow } from '../directory/account-row.entity.js';
import { NoPublicUrl } from '../errors.js';
import { ResetRequested, StudentInvited } from '../events.js';
import { type Grant, OneTimeSecrets } from '../one-time-secrets/one-time-secrets.js';

/**
 * Makes each link as it sends it, so that no event or parked mail holds one. It is a consumer of
 * its own, so that inviting a whole college holds up no seat offer.
 */
@EventsHandler(StudentInvited, ResetRequested)
@Durable('account-mail', { parkBy: 'owner', maxAttempts: MAIL_ATTEMPTS })
export class AccountMail {
  constructor(
    @InjectRepository(AccountRow) private readonly accounts: Repository<AccountRow>,
    private readonly mailer: StudentMailer,
    private readonly secrets: OneTimeSecrets,
    private readonly log: EventReader,
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly ids: IdSource,
  ) {}

  async handle(event: StudentInvited | ResetRequested, context: DurableContext): Promise<void> {
    const { studentId } = event;
    if (studentId === null) return;
    const accountId = event instanceof ResetRequested ? event.accountId : null;
    const purpose = accountId === null ? 'invitation' : 'reset';
    // Taken first, so that whatever the checks below come too early for voids the link.
    const grant: Grant = { purpose, studentId, accountId, position: await this.log.head() };
    if (await this.secrets.isVoid({ ...grant, position: context.record.position })) return;
    const to = await this.mailer.recipientOf(studentId);
    if (!to) return;
    if (!this.settings.publicUrl) throw new NoPublicUrl();

    const secret = await this.secrets.issue(grant);
    try {
      const link = `${this.settings.publicUrl}/console/set-password#${secret}`;
      const letter = accountId === null ? invitation(link) : await this.reset(accountId, link);
      // A repeat has another link, so no mail program may take it for a copy and hide it.
      const id = this.ids.next();
      await this.mailer.send({ id, date: this.clock.now(), to, ...letter }, context.signal);
    } catch (error) {
      await this.secrets.remove(secret);
      throw error;
    }
  }

  private async reset(accountId: string, link: string): Promise<Letter> {
    const { username } = await this.accounts.findOneByOrFail({ accountId });
    return {
      subject: 'Reset your Rollbook password',
      body: `Choose a new password for the user name ${username} here:\n\n${link}\n\nThe link works once, for an hour. If you did not ask for it, ignore it: your password stays as it is.`,
    };
  }
}

function invitation(link: string): Letter {
  return {
    subject: 'Your invitation to Rollbook',
    body: `You are invited to register for courses online. See your user name and choose a password here:\n\n${link}\n\nThe link works once, for seven days.`,
  };
}
