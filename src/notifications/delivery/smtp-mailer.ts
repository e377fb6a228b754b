import type { OnApplicationShutdown } from '@nestjs/common';
import { createTransport, type NodemailerError, type Transporter } from 'nodemailer';
import { type Mail, Mailer, messageOf } from './mailer.js';
import { explainFailure } from './smtp-failure.js';

/** The query of SMTP_URL overrides these. Retries are the durable handler's job. */
const DEFAULTS = {
  pool: true,
  maxConnections: 1,
  maxRequeues: 0,
  dnsTimeout: 10_000,
  connectionTimeout: 10_000,
  greetingTimeout: 15_000,
  socketTimeout: 30_000,
  // A polite close would wait for the server, and a silent one would keep the process alive.
  socketCloseTimeout: 0,
} as const;

/** Hands mail to the server at SMTP_URL, over one connection. */
export class SmtpMailer extends Mailer implements OnApplicationShutdown {
  private transport: Transporter | undefined;

  constructor(private readonly url: string) {
    super();
  }

  async send(mail: Mail, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const transport = (this.transport ??= createTransport({ ...DEFAULTS, url: this.url }));
    // Left open, the connection could deliver a mail whose attempt has been given up.
    const hangUp = (): void => this.hangUp();
    signal.addEventListener('abort', hangUp);
    try {
      await transport.sendMail(messageOf(mail));
    } catch (error) {
      signal.throwIfAborted();
      // eslint-disable-next-line preserve-caught-error -- the cause would bring the address into the log
      throw new Error(explainFailure(error as NodemailerError, mail));
    } finally {
      signal.removeEventListener('abort', hangUp);
    }
  }

  onApplicationShutdown(): void {
    this.hangUp();
  }

  private hangUp(): void {
    this.transport?.close({ force: true });
    this.transport = undefined;
  }
}
