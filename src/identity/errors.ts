import { DomainError } from '../event-sourcing/index.js';
import { Forbidden, Unauthenticated } from '../platform/index.js';

export class UsernameTaken extends DomainError {
  constructor() {
    super('username_taken', 'Another account has this user name. Choose a different one.');
  }
}

export class AccountIsErased extends DomainError {
  constructor(accountId: string) {
    super('account_erased', `Account "${accountId}" has been erased. Create a new one.`, {
      details: { accountId },
    });
  }
}

/** One answer for every reason, so that it does not tell whether an account exists. */
export class LoginRefused extends Unauthenticated {
  constructor() {
    super('The user name or the password is wrong, or the account is disabled.');
  }
}

export class WrongPassword extends Forbidden {
  constructor() {
    super('The current password is wrong.');
  }
}

export class NoAccount extends Forbidden {
  constructor() {
    super('This needs the token of a login. The admin token belongs to no account.');
  }
}

/** Links in mail are built from PUBLIC_URL alone, since a request's Host header can be forged. */
export class NoPublicUrl extends DomainError {
  constructor() {
    super('public_url_not_set', 'No link can be mailed until an operator sets PUBLIC_URL.');
  }
}

/** OIDC_ISSUER is not set. */
export class NoProvider extends DomainError {
  constructor() {
    super('provider_not_set', 'There is no sign-in provider until an operator sets OIDC_ISSUER.', {
      kind: 'not_found',
    });
  }
}

/** One of the provider's users has one account. */
export class SubjectTaken extends DomainError {
  constructor(accountId: string) {
    super('subject_taken', `This subject is linked to account "${accountId}". Unlink that first.`, {
      details: { accountId },
    });
  }
}

/** One answer for every reason. */
export class LinkIsDead extends DomainError {
  constructor() {
    super(
      'link_not_valid',
      'This link has been used, has expired or is incomplete. Ask for a new one.',
      { kind: 'not_found' },
    );
  }
}

class StudentLoginError extends DomainError {
  constructor(code: string, studentId: string, what: string) {
    super(code, `Student "${studentId}" ${what}.`, { details: { studentId } });
  }
}

/** An invitation would make a second account. */
export class LoginExists extends StudentLoginError {
  constructor(studentId: string) {
    super('student_has_login', studentId, 'has a login already. Reset or enable it');
  }
}

/** There is nothing to reset, disable or enable. */
export class NoLogin extends StudentLoginError {
  constructor(studentId: string) {
    super('student_has_no_login', studentId, 'has no login. Invite them first');
  }
}

/** There is nowhere to send a link. */
export class NoAddress extends StudentLoginError {
  constructor(studentId: string) {
    super('student_has_no_address', studentId, 'has no e-mail address. Add one first');
  }
}

/** Only the routes of accounts, which are for admins, change a staff account. */
export class StaffAccount extends StudentLoginError {
  constructor(studentId: string) {
    super('staff_account', studentId, 'has a staff account. Ask an admin to change it');
  }
}

/** `why` says what is wrong with the login, and what to do. */
export class NotResettable extends StudentLoginError {
  constructor(studentId: string, why: string) {
    super('login_not_resettable', studentId, `has a login that ${why}`);
  }
}
