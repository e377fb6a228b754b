import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createTransport } from 'nodemailer';
import { type Mail, Mailer, messageOf } from './mailer.js';

/** Writes each mail to DATA_DIR/mail. A repeat replaces its own file. */
export class FolderMailer extends Mailer {
  private readonly transport = createTransport({ streamTransport: true, newline: 'windows' });

  constructor(private readonly dataDir: string) {
    super();
  }

  async send(mail: Mail): Promise<void> {
    const { message } = await this.transport.sendMail(messageOf(mail));
    const folder = join(this.dataDir, 'mail');
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // Whoever watches the folder for .eml files never sees half of one.
    const draft = join(folder, `.${mail.id}.tmp`);
    await writeFile(draft, message, { mode: 0o600 });
    await rename(draft, join(folder, `${mail.id}.eml`));
  }
}
