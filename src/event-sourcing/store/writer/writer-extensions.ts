import { Injectable } from '@nestjs/common';
import type { Pending } from '../../database/in-order.js';
import type { HostTransaction } from '../../database/transaction-scope.js';
import type { EventRecord, Metadata } from '../../events/event-record.js';
import type { Keyring } from '../keys/keyring.js';
import type { Head } from '../reads/event-log.js';
import type { AppendedEvent, AppendResult, Caller, Entry, Outcome, WriteRequest } from './entry.js';

/**
 * Takes part in one transaction of the writer. The transaction has one step for its batch, and one
 * more for each write that joins it. The methods stand in the order in which they are called.
 */
export interface Participant {
  /** Each step. What it sends before its first `await` shares the step's one round trip. */
  read?(entries: readonly Entry[]): Promise<unknown> | undefined;
  /** The first step, in the same round trip. The database answers it while the writes are decided. */
  readAhead?(entries: readonly Entry[]): Promise<unknown> | undefined;
  /** Once, when the head is known. */
  start?(head: Head): Promise<void> | undefined;
  /** Each write, in order. An outcome returned here takes the place of the write. */
  screen?(caller: Caller): Outcome | undefined;
  /** Each write, in order. */
  note?(caller: Caller, outcome: Outcome): void;
  /** Each step: sends what `note` collected. */
  write?(): void;
  /** Each event, in order, in its caller's context. `events[index]` is the event. */
  react?(events: readonly EventRecord[], index: number): Pending;
  /** Before each statement of the application's code. */
  beforeStatement?(mayWrite: boolean): void;
  /** Once, just before COMMIT. */
  finish?(head: Head): Promise<void> | undefined;
  /** Once, if the transaction failed. It must not throw. */
  abort?(): Promise<void>;
}

/** What a participant may use of its transaction. */
export interface WriterTransaction extends HostTransaction {
  readonly now: Date;
  /** The keys that `note` wants are there in `write`. */
  readonly keyring: Keyring;
}

export interface Commit {
  readonly events: readonly AppendedEvent[];
  readonly head: Head;
  /** How many callers the transaction served. */
  readonly writes: number;
  readonly lockWaitMs: number;
}

/** More metadata and tags for one event. */
export interface Enrichment {
  readonly metadata?: Metadata;
  readonly tags?: readonly string[];
}

/** Thrown by a participant that has mended its own trouble, to have the batch tried again. */
export class TryAgain extends Error {}

/** How the rest of the toolkit hooks into the writer, which knows none of it. */
@Injectable()
export class WriterExtensions {
  readonly participants: ((transaction: WriterTransaction) => Participant)[] = [];
  /** Called for each event, in order, in its caller's context. */
  readonly enrichers: ((event: object) => Enrichment | undefined)[] = [];
  /** Called after each commit, once its callers are answered. */
  readonly afterCommit: ((commit: Commit) => void)[] = [];
  /** Called after each transaction that failed, with the events that it would have stored. */
  readonly afterRollback: ((records: readonly EventRecord[], error: unknown) => void)[] = [];
  /** Wraps every write, in its caller's context. */
  around?: (
    request: WriteRequest,
    write: (request: WriteRequest) => Promise<AppendResult>,
  ) => Promise<AppendResult>;
}
