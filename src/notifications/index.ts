export { NotificationsModule } from './notifications.module.js';
export { type Letter, MAIL_ATTEMPTS, StudentMailer } from './student-mailer.js';
