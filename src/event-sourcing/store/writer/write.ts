import type { AsyncResource } from 'node:async_hooks';
import type { HostTransaction } from '../../database/transaction-scope.js';
import type { InternalContext } from '../../kernel/message-context.js';
import type { Criterion } from '../../events/event-query.js';
import type { EventRecord, Metadata } from '../../events/event-record.js';

/** What a write answers, once it is committed. */
export interface AppendResult {
  /** The position of its last event or, if it has none, of the log as the write saw it. */
  readonly position: number;
  readonly eventIds: readonly string[];
}

/** A fold with a value for each of its tags: one piece of state, ready to be decided on. */
export interface BoundFold<State = unknown> {
  /** Folds with equal keys have equal states. */
  readonly key: string;
  readonly criteria: readonly Criterion[];
  readonly initial: State;
  apply(state: State, record: EventRecord): State;
}

export interface Condition {
  readonly criteria: readonly Criterion[];
  readonly after: number;
}

/** The states of the folds that have been read. */
export interface FoldStates {
  has(fold: BoundFold): boolean;
  stateOf(fold: BoundFold): unknown;
}

/** A decision needs a fold that has not been read. The writer asks `missingFolds`, and runs it once more. */
export class FoldsMissing extends Error {
  constructor() {
    super(
      'The folds of a decision changed while it waited. Do not change their lists, and keep after() pure.',
    );
  }
}

/** What a write or a read must know of the log. */
export interface HistoryRequest {
  readonly folds: readonly BoundFold[];
  /** The further folds that it needs, given the states so far. It is asked until there are none. */
  readonly missingFolds?: (known: FoldStates) => readonly BoundFold[];
  readonly condition?: Condition;
}

/** One write, as the writer understands it. */
export interface WriteRequest extends HistoryRequest {
  /** Gives the events to append, and any effects. It may run more than once. */
  decide(states: FoldStates, now: Date): readonly object[];
  /** Gives more fields for the result, right after the decision. */
  readonly reply?: () => object | undefined;
}

/** Who asked for a write. */
export interface Caller {
  readonly context: InternalContext;
  readonly tenant: string | undefined;
  readonly metadata: Metadata;
  /** Holds the caller's async context, that of other libraries too. */
  readonly resource: AsyncResource;
}

export interface Write extends WriteRequest {
  readonly caller: Caller;
  /** For `transactional`: it runs in the place of a decision, and has the transaction to itself. */
  readonly work?: (transaction: HostTransaction) => Promise<unknown>;
}

export interface QueuedWrite extends Write {
  readonly queuedAt: number;
  readonly settle: (outcome: Outcome) => void;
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
