import { Injectable } from '@nestjs/common';
import type { EventRecord, Metadata } from '../../events/event-record.js';
import type { Head } from '../reads/event-log.js';
import type { AppendedEvent, AppendResult, WriteRequest } from './write.js';
import { type Participant, PARTICIPANTS, type WriterTransaction } from './participant.js';

type MakeParticipant = (transaction: WriterTransaction) => Participant;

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

/** How the rest of the toolkit hooks into the writer, which knows none of it. */
@Injectable()
export class WriterExtensions {
  private readonly participants: (MakeParticipant | undefined)[] = [];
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

  addParticipant(name: (typeof PARTICIPANTS)[number], make: MakeParticipant): void {
    this.participants[PARTICIPANTS.indexOf(name)] = make;
  }

  participantsIn(transaction: WriterTransaction): Participant[] {
    return this.participants.flatMap((make) => make?.(transaction) ?? []);
  }
}
