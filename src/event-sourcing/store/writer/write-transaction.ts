import { reactionContext, replaceContext } from '../../kernel/message-context.js';
import { inOrder, type Pending } from '../../database/in-order.js';
import { observed, type Transaction } from '../../database/transaction.js';
import { runInScope } from '../../database/transaction-scope.js';
import type { EventRecord } from '../../events/event-record.js';
import type { ResolvedOptions } from '../../kernel/options.js';
import { Keyring } from '../keys/keyring.js';
import type { EventLog, Head } from '../reads/event-log.js';
import { decideEntry } from './decide-entry.js';
import type { AppendedEvent, Caller, Effect, Entry, Outcome } from './entry.js';
import type { FoldState } from './fold-cache.js';
import type { Histories } from './histories.js';
import { type HistoryReader, type Inputs, LARGE_BATCH, type Reading } from './history-reader.js';
import { stampEvents } from './stamp-events.js';
import { StepEvents } from './step-events.js';
import type { Participant, WriterExtensions, WriterTransaction } from './writer-extensions.js';

export interface WriterParts {
  readonly options: ResolvedOptions;
  readonly log: EventLog;
  readonly reader: HistoryReader;
  readonly extensions: WriterExtensions;
}

/** The histories are too long to read while others wait for the lock. */
export class LongHistory extends Error {}

/** The work of one transaction that holds the writer lock. Nothing here outlives a rollback. */
export class WriteTransaction implements WriterTransaction {
  now: Date;
  head: Head = { position: 0, id: null, epoch: 0 };
  readonly events: AppendedEvent[] = [];
  readonly records: EventRecord[] = [];
  /** Fold states as of this transaction, for the cache once it has committed. */
  readonly states = new Map<string, FoldState>();
  /** The caller whose inline code threw. */
  culprit: Caller | undefined;
  /** Grows with every event, and with every statement of the application that may write. */
  changes = 0;
  private readonly participants: Participant[];
  private readonly reactors: Participant[];
  private keys: Keyring | undefined;
  private started = false;
  private reacted = 0;
  private failure: { error: unknown } | undefined;
  /** Steps take turns, and so do the runs of inline code. */
  private stepping: Promise<unknown> = Promise.resolve();
  private reacting: Promise<unknown> = Promise.resolve();

  constructor(
    readonly tx: Transaction,
    private readonly parts: WriterParts,
  ) {
    this.now = parts.options.clock.now();
    this.participants = parts.extensions.participants.map((create) => create(this));
    this.reactors = this.participants.filter((participant) => 'react' in participant);
  }

  /** Made on first use, so that a batch with no personal data pays nothing. */
  get keyring(): Keyring {
    return (this.keys ??= new Keyring(this.tx, this.parts.log.keys));
  }

  /** Reads for the entries, decides them in order, and sends their events to the log. */
  step(entries: readonly Entry[], mayReadLong = true): Promise<Outcome[]> {
    return this.inTurn(async () => {
      const reading = this.read(entries, mayReadLong);
      const ahead = this.started ? undefined : this.ask('readAhead', entries);
      try {
        return await this.decideAll(entries, await reading);
      } finally {
        // If it failed, that is why any statement behind it did.
        await ahead;
      }
    });
  }

  /** Starts a transaction that serves one caller. An outcome means that it has nothing to do. */
  async admit(caller: Caller): Promise<Outcome | undefined> {
    await this.inTurn(() => this.read([{ caller, reductions: [], decide: () => [] }], true));
    return this.screen(caller);
  }

  /** Ends what `admit` started. */
  async conclude(caller: Caller, outcome: Outcome): Promise<void> {
    const noted = this.keys && outcome.ok ? { ...outcome, subjects: this.keys.subjects } : outcome;
    for (const participant of this.participants) participant.note?.(caller, noted);
    if (this.keys) await this.keys.fetch();
    for (const participant of this.participants) participant.write?.();
  }

  /** Runs inline code for every event that has not had it yet, those that it appends too. */
  react(): Promise<void> {
    const run = this.reacting.then(async () => {
      for (let turn; turn !== this.stepping || this.reacted < this.events.length;) {
        // Inline code may have started a write without waiting for it.
        await (turn = this.stepping);
        try {
          while (this.reacted < this.events.length) {
            const reaction = this.reactTo(this.reacted++);
            if (reaction) await reaction;
          }
        } catch (error) {
          this.culprit ??= this.events[this.reacted - 1]?.caller;
          throw error;
        }
      }
    });
    this.reacting = run.catch((error: unknown) => this.fail(error));
    return run;
  }

  /** Sends all that is still in memory. COMMIT may follow at once. */
  async finish(): Promise<void> {
    await this.react();
    if (this.failure) throw this.failure.error;
    for (const participant of this.participants) await participant.finish?.(this.head);
  }

  async abort(): Promise<void> {
    for (const participant of this.participants) await participant.abort?.();
  }

  beforeStatement(mayWrite: boolean): void {
    if (mayWrite) this.changes++;
    for (const participant of this.participants) participant.beforeStatement?.(mayWrite);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const run = this.stepping.then(work);
    this.stepping = run.catch((error: unknown) => this.fail(error));
    return run;
  }

  private ask(what: 'read' | 'readAhead', entries: readonly Entry[]): Promise<unknown> {
    return observed(Promise.all(this.participants.flatMap((one) => one[what]?.(entries) ?? [])));
  }

  private async read(entries: readonly Entry[], mayReadLong: boolean): Promise<Reading> {
    const { reader, options } = this.parts;
    const [, reading] = await Promise.all([
      this.ask('read', entries),
      reader.read(this.tx, entries, this.started ? this.states : undefined),
    ]);
    const { histories, head, complete } = reading;
    if (!complete && !mayReadLong) throw new LongHistory();
    if (!complete) await reader.finish(histories, head.position, this.tx);
    this.head = head;
    if (!this.started) {
      this.started = true;
      this.now = options.clock.now();
      for (const participant of this.participants) await participant.start?.(head);
    }
    return reading;
  }

  private async decideAll(
    entries: readonly Entry[],
    { histories, inputs }: Reading,
  ): Promise<Outcome[]> {
    const { tx, parts } = this;
    const step = new StepEvents();
    const half = entries.length >= LARGE_BATCH ? entries.length >> 1 : -1;
    const outcomes = entries.map((entry, index) => {
      // The database inserts the first half while the second is decided.
      if (index === half && step.hasSealedRows) {
        void parts.log.insert(tx, step.takeRows());
        tx.sendWaiting();
      }
      const outcome =
        this.screen(entry.caller) ?? this.decide(entry, inputs[index] as Inputs, histories, step);
      for (const participant of this.participants) participant.note?.(entry.caller, outcome);
      return outcome;
    });
    if (this.keys) step.seal(await this.keys.fetch());
    for (const event of step.events) {
      this.events.push(event);
      this.records.push(event.record);
    }
    const rows = step.takeRows();
    if (rows.length > 0) void parts.log.insert(tx, rows);
    for (const participant of this.participants) participant.write?.();
    histories.collect(this.head.position, this.states);
    return outcomes;
  }

  private screen(caller: Caller): Outcome | undefined {
    for (const participant of this.participants) {
      const outcome = participant.screen?.(caller);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private decide(entry: Entry, inputs: Inputs, histories: Histories, step: StepEvents): Outcome {
    const { caller } = entry;
    const { options, extensions } = this.parts;
    const { now, head } = this;
    let effects: readonly Effect[] | undefined;
    let stamped;
    try {
      stamped = caller.resource.runInAsyncScope(() => {
        const decided = decideEntry(entry, inputs, now);
        const { enrichers } = extensions;
        effects = decided.effects;
        return stampEvents(decided.events, caller, head.position, now, options.ids, enrichers);
      });
    } catch (error) {
      return { ok: false, error };
    }
    // Only now that all of the entry's events are sound may anything learn of them.
    let subjects: string[] | undefined;
    for (const event of stamped) {
      const { record, personal } = event;
      this.changes++;
      step.add(event, caller);
      histories.advance(personal ? personal.impersonal : record);
      if (personal) (subjects ??= []).push(...this.keyring.wantFor(personal.fields));
      this.head = { position: record.position, id: record.id, epoch: this.head.epoch };
    }
    const eventIds = stamped.map(({ record }) => record.id);
    const result = { position: this.head.position, eventIds };
    return {
      ok: true,
      value: entry.reply ? Object.assign({}, entry.reply, result) : result,
      effects,
      subjects,
    };
  }

  private reactTo(index: number): Pending {
    if (this.reactors.length === 0) return undefined;
    const { record, caller } = this.events[index] as AppendedEvent;
    const react = (): Pending => inOrder(this.reactors, (one) => one.react?.(this.records, index));
    return caller.resource.runInAsyncScope(() =>
      replaceContext(reactionContext(record, caller.context), () => runInScope(this, true, react)),
    );
  }
}
