import { Injectable } from '@nestjs/common';
import { EventReader, EventRepository } from '../event-sourcing/index.js';
import { Settings } from '../platform/index.js';
import {
  studentDetails,
  StudentEmailChanged,
  StudentRegistered,
  StudentRenamed,
  studentStanding,
} from '../students/index.js';
import { type Mail, Mailer, onOneLine } from './delivery/mailer.js';

/** At the longest pause between attempts, five minutes, these last for more than a week. */
export const MAIL_ATTEMPTS = 2_100;

/** What a mail says, after its greeting. */
export interface Letter {
  readonly subject: string;
  readonly body: string;
}

/** Finds where a student's mail goes, and sends it. */
@Injectable()
export class StudentMailer {
  constructor(
    private readonly repository: EventRepository,
    private readonly log: EventReader,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  /**
   * The student's present name and address, or null if they have no address or have withdrawn.
   * They come from the log, because a read model may be paused or behind.
   */
  async recipientOf(student: string): Promise<Mail['to'] | null> {
    const { standing, details } = await this.repository.state({
      standing: studentStanding({ student }),
      details: studentDetails({ student }),
    });
    if (standing !== 'registered' || !details?.mailboxHash) return null;
    const types = [StudentRegistered, StudentRenamed, StudentEmailChanged];
    let name = '';
    let address: string | null = null;
    for await (const { event } of this.log.read([{ types, tags: [`student:${student}`] }])) {
      if (event instanceof StudentRegistered || event instanceof StudentRenamed) name = event.name;
      if (event instanceof StudentRegistered || event instanceof StudentEmailChanged) {
        address = event.email;
      }
    }
    return address === null ? null : { name, address };
  }

  /** Rejects, with the reason in words, unless the mail was taken. */
  send(
    { id, date, to, subject, body }: Letter & Pick<Mail, 'id' | 'date' | 'to'>,
    signal: AbortSignal,
  ): Promise<void> {
    const text = `Dear ${onOneLine(to.name)},\n\n${body}\n`;
    return this.mailer.send({ id, date, from: this.settings.mailFrom, to, subject, text }, signal);
  }
}
