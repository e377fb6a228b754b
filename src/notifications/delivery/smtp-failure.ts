import type { NodemailerError } from 'nodemailer';
import { type Mail, onOneLine } from './mailer.js';

const MAX_QUOTED = 500;

/** Says why a mail was not taken and what to do, with the server's own words but no personal data. */
export function explainFailure(error: NodemailerError, mail: Mail): string {
  const [cause, advice] = error.responseCode ? refusalOf(error) : breakdownOf(error);
  return `${cause}: "${anonymised(error.response ?? error.message, mail)}". ${advice}`;
}

type Explanation = readonly [cause: string, advice: string];

function refusalOf({ code, command, responseCode = 0 }: NodemailerError): Explanation {
  if (responseCode < 500) return ['The mail server put the mail off', 'It is tried again.'];
  if (command === 'STARTTLS') {
    return ['The mail server refused to start TLS', 'Check its TLS set-up, and SMTP_URL.'];
  }
  if (code === 'EAUTH' || responseCode === 530) {
    return [
      'The mail server refused the login, or wants one',
      'Check the user and the password in SMTP_URL.',
    ];
  }
  if (command === 'MAIL FROM') return ['The mail server refused the sender', 'Check MAIL_FROM.'];
  // Servers put off their verdict on the sender and on relaying until they know the recipient.
  if (command === 'RCPT TO') {
    return [
      'The mail server refused mail for this student',
      "Correct the student's address, MAIL_FROM or the server's rules, as its answer says, or skip the mail.",
    ];
  }
  return ['The mail server refused the mail', "Change the server's rules, or skip the mail."];
}

function breakdownOf({ code, message, syscall }: NodemailerError): Explanation {
  const checkIt = 'Check that it runs, and the host and the port in SMTP_URL.';
  if (code === 'EDNS') return ["The mail server's name was not found", 'Check SMTP_URL.'];
  if (code === 'ETIMEDOUT') return ['The mail server did not answer in time', checkIt];
  if (syscall === 'connect') return ['The mail server is down or cannot be reached', checkIt];
  if (/certificate/i.test(message)) {
    return [
      "The mail server's certificate is not trusted",
      "It must be valid for the host in SMTP_URL. Name a private authority's file in NODE_EXTRA_CA_CERTS.",
    ];
  }
  if (code === 'ETLS' || /\b(SSL|TLS)\b/.test(message)) {
    return [
      'TLS with the mail server failed',
      'Use smtps:// for a port that starts with TLS, such as 465, and smtp:// for one with STARTTLS.',
    ];
  }
  return ['The exchange with the mail server broke off', 'Check its log, and SMTP_URL.'];
}

/** Servers repeat the recipient in their answers, and spam filters the links that they dislike. */
function anonymised(answer: string, { from, to }: Mail): string {
  const mailbox = to.address.slice(0, to.address.lastIndexOf('@'));
  // A plain word may as well be the server's own, as "full" is in "Mailbox full".
  const telltales = [to.address, `<${mailbox}>`, ...[mailbox, to.name].filter(isTelling)];
  return telltales
    .reduce((text, telltale) => text.replaceAll(telltale, '[student]'), onOneLine(answer))
    .slice(0, MAX_QUOTED)
    .replace(/[^\s<>]+@[^\s<>]+/g, (address) => (address === from ? from : '[address]'))
    .replace(/#[\w-]{16,}/g, '#[secret]');
}

function isTelling(text: string): boolean {
  return text.length > 3 && /\P{L}/u.test(text);
}
