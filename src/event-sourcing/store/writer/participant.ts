import type { Pending } from '../../database/in-order.js';
import type { HostTransaction } from '../../database/transaction-scope.js';
import type { EventRecord } from '../../events/event-record.js';
import type { Keyring } from '../keys/keyring.js';
import type { Head } from '../reads/event-log.js';
import type { AppendedEvent, Caller, Outcome, Write } from './write.js';

/** Who takes part in the writer's transactions, in the order in which each hook reaches them. */
export const PARTICIPANTS = [
  'idempotency keys',
  // After those, so that a repeat of a write from before the freeze still gets its reply.
  'frozen tenants',
  'lanes',
  'stored commands',
  // Inline code runs once those above have sent what the batch gave them, so it sees that.
  'inline consumers',
  // Last, so that it overwrites the rows that inline projectors still held in memory.
  'erasure',
] as const;

/**
 * Takes part in one transaction of the writer, through hooks that are called in this order. The
 * batch is the transaction's first step, and each write that joins it from inside is one more.
 */
export interface Participant {
  /**
   * Once a step. What it sends before its first `await` shares the round trip of the step's folds.
   * `head` resolves when those have been read.
   */
  read?(writes: readonly Write[], head: Promise<Head>): Pending;
  /** Before each decision. An outcome that it gives takes the decision's place. */
  beforeDecision?(caller: Caller): Outcome | undefined;
  /** After each decision, with what its caller is to be told. */
  afterDecision?(caller: Caller, outcome: Outcome): void;
  /** Sends what it holds in memory: after a write that joined, and last of all before COMMIT. */
  write?(isLast: boolean): Pending | void;
}

/** What participants, and the writes that join it, may use of a transaction of the writer. */
export interface WriterTransaction extends WritingHost {
  /** Sampled once the lock is held. */
  readonly now: Date;
  readonly head: Head;
  readonly events: readonly AppendedEvent[];
  readonly records: readonly EventRecord[];
  /** The keys that a participant wants after a decision are there when it writes. */
  readonly keyring: Keyring;
  /** How many statements of the application may have written. */
  readonly userWrites: number;
  /** Undoes what happened outside the database, if the transaction fails. None may throw. */
  readonly undoSteps: (() => Promise<void>)[];
  /** Whose code the transaction is running, and since when. A failure is blamed on that caller. */
  running: { readonly caller: Caller; readonly since: number } | undefined;
  /** Makes a write of the application's code, which runs in this transaction, a step of it. */
  join(write: Write): Promise<Outcome>;
  /** Waits for the writes that have joined, awaited or not. Throws if the transaction cannot commit. */
  joinersDone(): Promise<void>;
}

/** A transaction in which the application's code may append. */
export interface WritingHost extends HostTransaction {
  readonly writerTransaction: WriterTransaction;
}

/** Thrown by a participant that has mended its own trouble, to have the batch tried again. */
export class TryAgain extends Error {}
