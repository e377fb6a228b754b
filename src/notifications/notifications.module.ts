import { Module } from '@nestjs/common';
import { Settings } from '../platform/index.js';
import { FolderMailer } from './delivery/folder-mailer.js';
import { Mailer } from './delivery/mailer.js';
import { SmtpMailer } from './delivery/smtp-mailer.js';
import { StudentMail } from './student-mail.handler.js';

@Module({
  providers: [
    StudentMail,
    {
      provide: Mailer,
      inject: [Settings],
      useFactory: ({ smtpUrl, dataDir }: Settings): Mailer =>
        smtpUrl ? new SmtpMailer(smtpUrl) : new FolderMailer(dataDir),
    },
  ],
})
export class NotificationsModule {}
