/**
 * What sort of refusal a {@link DomainError} is. Transports choose their status from it. Over HTTP,
 * `invalid` is 400, `unauthenticated` 401, `forbidden` 403, `not_found` 404, `conflict` 409,
 * `precondition_failed` 412, `too_large` 413, `unprocessable` 422 and `rate_limited` 429.
 */
export type RefusalKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'conflict'
  | 'precondition_failed'
  | 'too_large'
  | 'unprocessable'
  | 'rate_limited';

/** What a {@link DomainError} carries beside its code and message. */
export interface DomainErrorOptions {
  /** Default: `conflict`. */
  readonly kind?: RefusalKind;
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A business refusal with a stable code. It is an outcome, never retried; any other error is a failure. */
export class DomainError extends Error {
  readonly kind: RefusalKind;
  readonly details: Readonly<Record<string, unknown>> | undefined;

  constructor(
    readonly code: string,
    message: string,
    options: DomainErrorOptions = {},
  ) {
    super(message);
    this.name = new.target.name;
    this.kind = options.kind ?? 'conflict';
    this.details = options.details;
  }
}

/** One thing wrong with one field. A nested field is a path, such as `address.city`. */
export interface FieldError {
  readonly field: string;
  readonly message: string;
}

/** A command, query or event breaks a rule about its form. */
export class InvalidInput extends DomainError {
  constructor(readonly errors: readonly FieldError[]) {
    super('invalid_input', `Invalid input: ${errors.map(describe).join('; ')}.`, {
      kind: 'invalid',
    });
  }
}

function describe({ field, message }: FieldError): string {
  return message.includes(field) ? message : `${field} ${message}`;
}

export function invalid(field: string, message: string): InvalidInput {
  return new InvalidInput([{ field, message }]);
}

/** Something is over a stated size limit. */
export class TooLarge extends DomainError {
  constructor(message: string) {
    super('too_large', message, { kind: 'too_large' });
  }
}

/** The caller has already used this idempotency key for another request. */
export class IdempotencyKeyReused extends DomainError {
  constructor() {
    super(
      'idempotency_key_reused',
      'This idempotency key was already used for a different request. Send a new key.',
      { kind: 'unprocessable' },
    );
  }
}
