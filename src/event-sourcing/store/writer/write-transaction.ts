import { observed, type Transaction } from '../../database/transaction.js';
import type { EventRecord } from '../../events/event-record.js';
import { AppendConflict } from '../../kernel/failures.js';
import type { ResolvedOptions } from '../../kernel/options.js';
import { Keyring } from '../keys/keyring.js';
import type { EventLog, Head } from '../reads/event-log.js';
import {
  type AppendedEvent,
  type Caller,
  Effect,
  FoldsMissing,
  type Outcome,
  type Write,
} from './write.js';
import type { FoldState } from './fold-cache.js';
import type { Histories } from './histories.js';
import { HeavyBatch, type HistoryReader, type ReadScope } from './history-reader.js';
import type { Participant, WriterTransaction } from './participant.js';
import { sealEvent, type StampedEvent, stampEvents } from './stamp-events.js';
import type { WriterExtensions } from './writer-extensions.js';

/** A batch ends with the write that takes its events past this size. */
const BATCH_BYTES = 8 * 1024 * 1024;

/** From this many writes, working beside the database gains more than a second packet costs. */
const LARGE_BATCH = 24;

export interface WriterParts {
  readonly options: ResolvedOptions;
  readonly log: EventLog;
  readonly reader: HistoryReader;
  readonly extensions: WriterExtensions;
}

/** The state of one transaction that holds the writer lock. Nothing here outlives a rollback. */
export class WriteTransaction implements WriterTransaction {
  readonly writerTransaction = this;
  now = new Date(NaN);
  head: Head = { position: 0, id: null, epoch: 0 };
  readonly events: AppendedEvent[] = [];
  readonly records: EventRecord[] = [];
  /** Fold states as of this transaction, for the cache once it has committed. */
  readonly states = new Map<string, FoldState>();
  readonly keyring: Keyring;
  readonly undoSteps: WriterTransaction['undoSteps'] = [];
  running: WriterTransaction['running'];
  userWrites = 0;
  private readonly participants: readonly Participant[];
  private scope: ReadScope;
  private stampedBytes = 0;
  private failure: { error: unknown } | undefined;
  /** The end of the last write that joined. Such writes take turns. */
  private lastJoined: Promise<unknown> = Promise.resolve();

  constructor(
    readonly tx: Transaction,
    private readonly parts: WriterParts,
    mayReadLong: boolean,
  ) {
    this.scope = { db: tx, mayReadLong };
    this.keyring = new Keyring(tx, parts.log.keys);
    this.participants = parts.extensions.participantsIn(this);
  }

  /** Reads the head, the writes' histories and what the participants need, in one round trip. */
  async read(writes: readonly Write[]): Promise<Histories> {
    if (writes.length > 1) this.scope = { ...this.scope, isDivisible: true };
    const reading = this.parts.reader.read(this.scope, writes);
    const head = observed(reading.then((read) => (this.head = read.head)));
    const others = this.participants.flatMap((one) => one.read?.(writes, head) ?? []);
    // All must have ended before a failure rolls the transaction back under one of them.
    for (const result of await Promise.allSettled([head, ...others])) {
      if (result.status === 'rejected') throw result.reason;
    }
    if (!this.scope.ownStates) this.now = this.parts.options.clock.now();
    return (await reading).histories;
  }

  /** Decides the writes in order, each on what those before it did, and sends their events to the log. */
  async decide(writes: readonly Write[], histories: Histories): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    const stamped: StampedEvent[] = [];
    const half = writes.length >= LARGE_BATCH ? writes.length >> 1 : -1;
    for (const write of writes) {
      const { caller, work } = write;
      if (this.scope.isDivisible && this.stampedBytes > BATCH_BYTES) throw new HeavyBatch();
      if (outcomes.length === half) this.insertEarly(stamped);
      let outcome =
        this.knownOutcomeOf(caller) ??
        (work ? await this.runWork(caller, work) : this.runDecision(write, histories, stamped));
      // An earlier write of this batch has changed a state from which further folds follow.
      if (!outcome.ok && outcome.error instanceof FoldsMissing && write.missingFolds) {
        await this.parts.reader.readMissingFolds(
          this.scope,
          histories,
          writes.slice(outcomes.length),
        );
        outcome = this.runDecision(write, histories, stamped);
      }
      for (const participant of this.participants) participant.afterDecision?.(caller, outcome);
      outcomes.push(outcome);
    }
    if (this.keyring.hasWanted) await this.keyring.fetch();
    this.insert(stamped);
    histories.collect(this.head.position, this.states);
    this.openForJoiners();
    return outcomes;
  }

  /** Runs inline code, and sends all that is still in memory. COMMIT may follow at once. */
  async write(): Promise<void> {
    for (const participant of this.participants) {
      const writing = participant.write?.(true);
      if (writing) await writing;
    }
    await this.joinersDone();
  }

  async join(write: Write): Promise<Outcome> {
    const step = this.lastJoined.then(async () => {
      const [outcome] = await this.decide([write], await this.read([write]));
      // The turn ends before the writing does, because inline code may join with more writes.
      const writing = this.participants.flatMap((one) => one.write?.(false) ?? []);
      return { outcome: outcome as Outcome, written: observed(Promise.all(writing)) };
    });
    this.lastJoined = step.catch((error: unknown) => this.fail(error));
    const { outcome, written } = await step;
    await written;
    return outcome;
  }

  async joinersDone(): Promise<void> {
    for (let awaited; awaited !== this.lastJoined;) await (awaited = this.lastJoined);
    if (this.failure) throw this.failure.error;
  }

  beforeStatement(mayWrite: boolean): void {
    if (mayWrite) this.userWrites++;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
  }

  private openForJoiners(): void {
    this.scope = { db: this.tx, mayReadLong: true, ownStates: this.states };
  }

  private knownOutcomeOf(caller: Caller): Outcome | undefined {
    for (const participant of this.participants) {
      const outcome = participant.beforeDecision?.(caller);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private async runWork(caller: Caller, work: NonNullable<Write['work']>): Promise<Outcome> {
    this.openForJoiners();
    this.running = { caller, since: performance.now() };
    const value = await work(this);
    await this.joinersDone();
    return { ok: true, value, subjects: this.keyring.subjects };
  }

  private runDecision(write: Write, histories: Histories, stamped: StampedEvent[]): Outcome {
    const { caller, condition } = write;
    const { options, extensions } = this.parts;
    const effects: Effect[] = [];
    let own: StampedEvent[];
    let reply: object | undefined;
    try {
      own = caller.resource.runInAsyncScope(() => {
        const conflict = condition && histories.conflictOf(condition);
        if (conflict) throw new AppendConflict(conflict.position, conflict.type, conflict.id);
        const events: object[] = [];
        for (const decided of write.decide(histories, new Date(this.now))) {
          (decided instanceof Effect ? effects : events).push(decided);
        }
        reply = write.reply?.();
        const { position } = this.head;
        return stampEvents(events, caller, position, this.now, options.ids, extensions.enrichers);
      });
    } catch (error) {
      return { ok: false, error };
    }
    // Only now that all of the write's events are sound may anything learn of them.
    let subjects: string[] | undefined;
    for (const event of own) {
      const { record, personal } = event;
      stamped.push(event);
      this.stampedBytes += event.row.length;
      histories.append(personal ? personal.impersonal : record);
      if (personal) (subjects ??= []).push(...this.keyring.wantFor(personal.fields, caller.tenant));
      this.head = { position: record.position, id: record.id, epoch: this.head.epoch };
    }
    const result = { position: this.head.position, eventIds: own.map(({ record }) => record.id) };
    return {
      ok: true,
      value: reply ? Object.assign({}, reply, result) : result,
      effects,
      subjects,
    };
  }

  /** Has the database insert the events so far while the rest are decided, unless they wait for keys. */
  private insertEarly(stamped: StampedEvent[]): void {
    if (stamped.some(({ personal }) => personal)) return;
    this.insert(stamped.splice(0));
    this.tx.sendWaiting();
  }

  /** Neither the log nor inline code gets an event before its personal fields are sealed. */
  private insert(stamped: readonly StampedEvent[]): void {
    if (stamped.length === 0) return;
    const rows = stamped.map((event) => {
      const { record, row } = sealEvent(event, this.keyring.keys);
      this.events.push({ record, caller: event.caller });
      this.records.push(record);
      return row;
    });
    void this.parts.log.insert(this.tx, rows);
  }
}
