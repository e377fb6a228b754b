import type { ObjectLiteral } from 'typeorm';
import type { MessageClass } from '../../bus/message-names.js';
import type { DocumentCollection } from '../../consumers/documents/document-collection.js';
import type { MessageContext } from '../../kernel/message-context.js';
import type { EntityDefinition } from '../../database/internals/entity-view.js';
import type { EventRecord } from '../../events/event-record.js';

/** What a play's `when` caused. */
export interface PlayOutcome<State = unknown> {
  /** As they read back from storage. */
  readonly events: readonly object[];
  readonly records: readonly EventRecord[];
  /** Those that were sent or scheduled in turn, without the ones of `when` itself. */
  readonly commands: readonly object[];
  /** What the last step returned; after a race, a list in the order of its commands. */
  readonly result: unknown;
  /** What was thrown. Only a race can have more than one. */
  readonly errors: readonly unknown[];
  /** The folds' states or the model afterwards, in a play that has them. */
  readonly state: State;
}

/** An entity or a document collection that a projector keeps. */
export type ReadModel<Row = ObjectLiteral> =
  EntityDefinition<Row & ObjectLiteral> | DocumentCollection<Row>;

export interface RowChanges {
  readonly written: readonly unknown[];
  readonly removed: readonly unknown[];
}

export type RowsByModel = ReadonlyMap<ReadModel, RowChanges>;

export interface Assertion {
  check(outcome: PlayOutcome, rows: RowsByModel): unknown;
  /** Holds the stack of the line that made the assertion. */
  readonly origin: Error;
  readonly expectsError?: boolean;
  readonly needsProjection?: boolean;
  readonly readModel?: ReadModel;
}

/** One given, when and then. */
export interface Act {
  readonly given: readonly object[];
  readonly when: readonly object[];
  readonly racing: boolean;
  readonly context?: MessageContext;
  readonly assertions: readonly Assertion[];
}

/** A kind of stored command that a play makes fail. */
export interface ForcedFailure {
  readonly commandClass: MessageClass;
  readonly message: string;
}

export interface Script {
  readonly acts: readonly Act[];
  readonly projection?: boolean;
  readonly failing?: readonly ForcedFailure[];
}

/** The step that `at` adds. */
export class SetTime {
  constructor(readonly time: Date) {}
}

export type Observed = Pick<PlayOutcome, 'records' | 'commands' | 'state'> & {
  readonly rows: RowsByModel;
};

/** One run of a script, from an empty log. */
export interface Run {
  append(events: readonly object[], context?: MessageContext): Promise<unknown>;
  /** Any step but an event. */
  perform(step: object, context?: MessageContext): Promise<unknown>;
  settle(): Promise<void>;
  /** Starts to watch. The function gives what has happened since. */
  watch(readModels: readonly ReadModel[]): Promise<() => Promise<Observed>>;
}

/** Where plays run. */
export interface Stage {
  run(script: Script, work: (run: Run) => Promise<void>): Promise<void>;
  /** Plays that assert, but were neither awaited nor built on, with where they were written. */
  readonly forgotten: {
    set(play: PromiseLike<void>, origin: Error): unknown;
    delete(play: PromiseLike<void>): unknown;
  };
}
