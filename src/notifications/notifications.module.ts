import { Module } from '@nestjs/common';
import { Settings } from '../platform/index.js';
import { Addressless } from './addressless.js';
import { FolderMailer } from './delivery/folder-mailer.js';
import { Mailer } from './delivery/mailer.js';
import { SmtpMailer } from './delivery/smtp-mailer.js';
import { StudentMail } from './student-mail.handler.js';
import { StudentMailer } from './student-mailer.js';

/** Mail to students, through SMTP_URL or into a folder. */
@Module({
  providers: [
    Addressless,
    StudentMail,
    StudentMailer,
    {
      provide: Mailer,
      inject: [Settings],
      useFactory: ({ smtpUrl, dataDir }: Settings): Mailer =>
        smtpUrl ? new SmtpMailer(smtpUrl) : new FolderMailer(dataDir),
    },
  ],
  exports: [StudentMailer],
})
export class NotificationsModule {}
