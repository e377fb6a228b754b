import type { SendMailOptions } from 'nodemailer';

/** One plain-text mail to one person. */
export interface Mail {
  /** Makes the Message-ID, by which mail programs know a repeat. It is safe in a file name. */
  readonly id: string;
  readonly date: Date;
  readonly from: string;
  readonly to: { readonly name: string; readonly address: string };
  readonly subject: string;
  readonly text: string;
}

/** Its errors are stored and logged, so they hold no name or address. */
export abstract class Mailer {
  /** Rejects unless the mail was taken. `signal` ends the wait for a server. */
  abstract send(mail: Mail, signal: AbortSignal): Promise<void>;
}

/** The mail as nodemailer takes it. */
export function messageOf({ id, date, from, to, subject, text }: Mail): SendMailOptions {
  return {
    messageId: `<${id}@${from.slice(from.lastIndexOf('@') + 1)}>`,
    date,
    from: { name: 'Rollbook', address: from },
    to: { name: asHeaderText(to.name), address: to.address },
    subject: asHeaderText(subject),
    text,
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
}

/** A name must not bring lines of its own into a mail. */
export function onOneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
}

/** Mail programs decode what follows `=?`, and nodemailer passes it on as it is. */
function asHeaderText(text: string): string {
  return onOneLine(text).replaceAll('=?', '= ?');
}
