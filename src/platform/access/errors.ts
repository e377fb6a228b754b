import { DomainError } from '../../event-sourcing/index.js';

export class Unauthenticated extends DomainError {
  constructor(message: string) {
    super('unauthenticated', message, { kind: 'unauthenticated' });
  }
}

export class Forbidden extends DomainError {
  constructor(message: string) {
    super('forbidden', message, { kind: 'forbidden' });
  }
}

export class RateLimited extends DomainError {
  constructor(what: string, waitMs: number) {
    const retryAfterSeconds = Math.max(1, Math.ceil(waitMs / 1000));
    super('rate_limited', `Too many ${what}. Try again in ${retryAfterSeconds} s.`, {
      kind: 'rate_limited',
      details: { retryAfterSeconds },
    });
  }
}
