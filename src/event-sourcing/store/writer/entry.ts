import type { AsyncResource } from 'node:async_hooks';
import type { InternalContext } from '../../kernel/message-context.js';
import type { Criterion } from '../../events/event-query.js';
import type { EventRecord, Metadata } from '../../events/event-record.js';

/** What a write answers, once it is committed. */
export interface AppendResult {
  /** The position of its last event or, if it has none, of the log as the write saw it. */
  readonly position: number;
  readonly eventIds: readonly string[];
}

/** State that follows from the events that match. Equal keys mean equal reductions. */
export interface Reduction<State = unknown> {
  readonly key: string;
  readonly criteria: readonly Criterion[];
  readonly initial: State;
  apply(state: State, record: EventRecord): State;
}

export interface Condition {
  readonly criteria: readonly Criterion[];
  readonly after: number;
}

/** One write, as the writer understands it. */
export interface WriteRequest {
  readonly reductions: readonly Reduction[];
  readonly condition?: Condition;
  /** Gives the events to append, and any effects. It may run more than once. */
  decide(states: readonly unknown[], now: Date): readonly object[];
  /** More fields for the result. */
  readonly reply?: object;
}

/** Who asked for a write. */
export interface Caller {
  readonly context: InternalContext;
  readonly metadata: Metadata;
  /** Holds the caller's async context, that of other libraries too. */
  readonly resource: AsyncResource;
}

export interface Entry extends WriteRequest {
  readonly caller: Caller;
}

/** Something other than an event that a write stores. A participant takes it from the outcome. */
export abstract class Effect {}

export type Outcome =
  | {
      readonly ok: true;
      readonly value: unknown;
      readonly effects?: readonly Effect[];
      /** Whose personal data the write's events hold. */
      readonly subjects?: readonly string[];
    }
  | { readonly ok: false; readonly error: unknown };

export function unwrap(outcome: Outcome): unknown {
  if (!outcome.ok) throw outcome.error;
  return outcome.value;
}

export interface AppendedEvent {
  readonly record: EventRecord;
  readonly caller: Caller;
}
