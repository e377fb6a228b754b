import { DomainError } from '../kernel/refusals.js';

/** No consumer has this name. The message lists those that exist. */
export class UnknownConsumer extends DomainError {
  constructor(name: string, known: readonly string[], noun = 'consumer') {
    const list = known.length > 0 ? [...known].sort().join(', ') : 'none';
    super('consumer_not_found', `There is no ${noun} "${name}". Known: ${list}.`, {
      kind: 'not_found',
      details: { known },
    });
  }
}

/** A consumer or a rebuild stopped at an event that it could not handle. */
export class ConsumerFailed extends Error {
  override readonly name = 'ConsumerFailed';
  readonly code = 'consumer_failed';
}

/** `waitFor` gave up: the consumer did not reach the position in time, or it is halted. */
export class ConsumerBehind extends Error {
  override readonly name = 'ConsumerBehind';
  readonly code = 'unavailable';
}

export function wrongState(message: string): DomainError {
  return new DomainError('wrong_consumer_state', message);
}
