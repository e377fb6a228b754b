import { DomainError } from '../../kernel/refusals.js';

/** Personal data cannot be read although its subject was not erased: a key is lost, or data has changed. */
export class PersonalDataUnreadable extends Error {
  override readonly name = 'PersonalDataUnreadable';

  constructor(subject: string, reason: string) {
    super(`The personal data of "${subject}" was not erased, but cannot be read: ${reason}.`);
  }
}

/** The store's keys are wrapped by a master key that this process does not have. */
export class MasterKeyMismatch extends Error {
  override readonly name = 'MasterKeyMismatch';

  constructor(hasMasterKey: boolean) {
    super(
      `The keys of this store's personal data are wrapped by ${hasMasterKey ? 'another master key than the one that is set' : 'a master key, and none is set'}. ` +
        'Nothing was changed or erased. Set that key; to replace it, set it as a former master key.',
    );
  }
}

/** A repeat under an idempotency key asks for a reply that went with its subject. */
export class ReplyErased extends DomainError {
  constructor() {
    super(
      'reply_erased',
      'This idempotency key was used by a request whose personal data has since been erased. Nothing was done again.',
    );
  }
}
