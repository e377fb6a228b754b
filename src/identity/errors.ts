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
