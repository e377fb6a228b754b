import type { OnApplicationShutdown } from '@nestjs/common';
import { createTransport, type NodemailerError, type Transporter } from 'nodemailer';
import { AddressRefused, type Mail, Mailer, messageOf } from './mailer.js';

/** The query of SMTP_URL overrides these. Retries are the durable handler's job. */
const DEFAULTS = {
  pool: true,
  maxConnections: 1,
  maxRequeues: 0,
  dnsTimeout: 10_000,
  connectionTimeout: 10_000,
  greetingTimeout: 15_000,
  socketTimeout: 30_000,
} as const;

export class SmtpMailer extends Mailer implements OnApplicationShutdown {
  private readonly transport: Transporter;

  constructor(url: string) {
    super();
    this.transport = createTransport({ ...DEFAULTS, url });
  }

  send(mail: Mail): Promise<void> {
    return this.transport.sendMail(messageOf(mail)).then(
      () => undefined,
      (error: NodemailerError) => Promise.reject(withoutPersonalData(error)),
    );
  }

  onApplicationShutdown(): void {
    this.transport.close();
  }
}

/** Servers repeat the address in their answers, so only the codes are kept. */
function withoutPersonalData(error: NodemailerError): Error {
  const { code, command, responseCode, response = '', syscall } = error;
  const status = /^\d{3}[ -](\d\.\d{1,3}\.\d{1,3})\b/.exec(response)?.[1];
  const codes = [code, syscall, command, responseCode, status].filter(Boolean).join(' ');
  return blamesAddress(error, status)
    ? new AddressRefused(`The mail server refused the address (${codes}).`)
    : new Error(`The mail server did not take the mail (${codes}). Check it, and SMTP_URL.`);
}

/** A server that refuses to relay also says so at RCPT TO. That is mended, so the mail is kept. */
function blamesAddress(
  { command, responseCode = 0, response = '' }: NodemailerError,
  status?: string,
): boolean {
  if (command !== 'RCPT TO' || ![501, 550, 551, 553].includes(responseCode)) return false;
  if (status) return /^5\.(1\.[0-46]|1\.10|2\.1|6\.7)$/.test(status);
  return !/relay|auth|sender/i.test(response.replace(/\S+@\S+/g, ''));
}
