/** The store cannot take this call now. Nothing was stored, so it is safe to send again. */
export class StoreUnavailable extends Error {
  override readonly name = 'StoreUnavailable';
  readonly code: 'unavailable' | 'tenant_frozen' = 'unavailable';

  constructor(reason: string, options?: ErrorOptions) {
    super(`${reason} Nothing was stored; try again shortly.`, options);
  }
}

/** A transaction held the writer lock or a checkpoint for longer than it may. */
export class HeldTooLong extends StoreUnavailable {
  constructor(readonly limitMs: number) {
    super(`A transaction was ended because it ran for more than ${limitMs} ms.`);
  }
}

/** COMMIT was sent, and nothing confirms that it happened and reached the synchronous standby. */
export class OutcomeUnknown extends Error {
  override readonly name = 'OutcomeUnknown';
  readonly code = 'outcome_unknown';

  constructor(options?: ErrorOptions) {
    super(
      'The database did not confirm the commit, which may or may not have happened. ' +
        'Repeat the request with the same idempotency key, or read the state before trying again.',
      options,
    );
  }
}

/** A failure of background work that no further attempt would mend. */
export class FinalFailure extends Error {}

/** A failure of background work that no event is to blame for. It is tried again until it ends. */
export class Outage extends Error {}

/** An append's condition failed. The fields describe the first event that matched it. */
export class AppendConflict extends Error {
  override readonly name = 'AppendConflict';
  readonly code = 'append_conflict';

  constructor(
    readonly position: number,
    readonly type: string,
    readonly eventId: string,
  ) {
    super(
      `The append was refused because event "${type}" at position ${position} matches its condition. Read again and retry.`,
    );
  }
}

/** A read met an event that no class in this process can represent. */
export class UnknownEventType extends Error {
  override readonly name = 'UnknownEventType';

  constructor(
    readonly type: string,
    readonly position: number,
  ) {
    super(
      `The event at position ${position} has the type "${type}", which no @DomainEvent class declares. ` +
        'Import its class, list the name in formerNames, or narrow the query.',
    );
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
