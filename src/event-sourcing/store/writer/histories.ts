import type { Queryable } from '../../database/statements.js';
import { deepFreeze } from '../../events/deep-freeze.js';
import { decodeEvent } from '../../events/event-codec.js';
import { type Criterion, matches } from '../../events/event-query.js';
import type { EventHeader, EventRecord, StoredEvent } from '../../events/event-record.js';
import { endOfFullPage, type EventLog, type Hit } from '../reads/event-log.js';
import { Search } from '../reads/search.js';
import type { BoundFold, Condition, FoldStates } from './write.js';
import type { FoldCache, FoldState } from './fold-cache.js';
import { sizeOf } from './size-of.js';

const PAGE_SIZE = 5_000;
/** A larger state is not measured at each change, which would make every write pay for its size. */
const LARGE_STATE_BYTES = 16 * 1024;

/** The events that match some criteria, as far as they have been read. */
interface History {
  readonly criteria: readonly Criterion[];
  /** It has been given every match up to here. */
  position: number;
  /** How many more matches it could use. */
  readonly wants: number;
  add(header: EventHeader, decode: () => EventRecord): void;
}

class FoldHistory implements History {
  readonly criteria: readonly Criterion[];
  position: number;
  wants = Infinity;
  private current: unknown;
  private failure: unknown;
  /** The size of the events since the state was last measured, if it was large then. */
  private grownBy: number;

  constructor(
    private readonly fold: BoundFold,
    private readonly known: FoldState | undefined,
  ) {
    this.grownBy = known?.grownBy ?? 0;
    this.criteria = fold.criteria;
    this.position = known?.position ?? 0;
    this.current = known ? known.state : fold.initial;
  }

  /** Throws what a reducer threw, so that it fails only the writes that use this fold. */
  get state(): unknown {
    if (this.wants === 0) throw this.failure;
    return deepFreeze(this.current);
  }

  toCache(position: number): FoldState {
    const { state, known, grownBy } = this;
    const isCloseEnough =
      known && (state === known.state || (this.isLarge && grownBy < known.bytes / 4));
    return isCloseEnough
      ? { state, position, bytes: known.bytes, grownBy, head: undefined }
      : { state, position, bytes: sizeOf(state), grownBy: 0, head: undefined };
  }

  private get isLarge(): boolean {
    return this.known !== undefined && this.known.bytes > LARGE_STATE_BYTES;
  }

  add(_header: EventHeader, decode: () => EventRecord): void {
    try {
      const [before, record] = [this.current, decode()];
      this.current = this.fold.apply(before, record);
      if (this.isLarge && this.current !== before) this.grownBy += sizeOf(record.event);
    } catch (error) {
      this.failure = error;
      this.wants = 0;
    }
  }
}

class ConditionHistory implements History {
  readonly criteria: readonly Criterion[];
  position: number;
  wants = 1;
  conflict: EventHeader | undefined;

  constructor(condition: Condition) {
    this.criteria = condition.criteria;
    this.position = condition.after;
  }

  add(header: EventHeader): void {
    this.conflict = header;
    this.wants = 0;
  }
}

/** All that a batch must know of the log. It is read together, then kept current event by event. */
export class Histories implements FoldStates {
  /** The position up to which the log is read. Until the head is known, there is no end. */
  last = Infinity;
  /** A cache that is current at `last`. What it knows to have no newer event is not read. */
  trusted: FoldCache | undefined;
  private readonly folds = new Map<string, FoldHistory>();
  private readonly conditions = new Map<Condition, ConditionHistory>();
  private readonly all: History[] = [];
  /** By the first tag of each criterion; under '' where one has no tag. */
  private readonly byTag = new Map<string, History[]>();
  /** The events after `last` that this transaction has made. */
  private readonly appended: EventRecord[] = [];

  constructor(
    private readonly log: EventLog,
    private readonly known: (key: string) => FoldState | undefined = () => undefined,
  ) {}

  addFold(fold: BoundFold): void {
    if (this.folds.has(fold.key)) return;
    this.folds.set(fold.key, this.index(new FoldHistory(fold, this.known(fold.key))));
  }

  addCondition(condition: Condition): void {
    this.conditions.set(condition, this.index(new ConditionHistory(condition)));
  }

  has({ key }: BoundFold): boolean {
    return this.folds.has(key);
  }

  stateOf({ key }: BoundFold): unknown {
    return (this.folds.get(key) as FoldHistory).state;
  }

  conflictOf(condition: Condition): EventHeader | undefined {
    return this.conditions.get(condition)?.conflict;
  }

  /** Sends the read for the next page of what is still unread. */
  fetchPage(db: Queryable): Promise<Hit[]> {
    const search = new Search();
    const { trusted, last, log } = this;
    this.all.forEach(({ criteria, position, wants }, asker) => {
      if (wants === 0 || position >= last) return;
      if (trusted?.isQuietAfter(criteria, position) && log.lateTags.allows(criteria)) return;
      search.add(asker, criteria, position, Math.min(wants, PAGE_SIZE));
    });
    return log.find(db, search, PAGE_SIZE);
  }

  /** Hands a page to the histories that asked for it. Returns whether all have now reached `last`. */
  applyPage(page: readonly Hit[]): boolean {
    const { last } = this;
    for (const { stored, askers } of page) {
      if (stored.position > last) break;
      const decode = decoderOf(stored);
      for (const asker of askers) addOnce(this.all[asker] as History, stored, decode);
    }
    const reached = Math.min(last, endOfFullPage(page, PAGE_SIZE) ?? last);
    for (const history of this.all) history.position = Math.max(history.position, reached);
    if (reached < last) return false;
    // A fold that was added in the middle of a batch has yet to see the batch's own events.
    for (const record of this.appended) this.distribute(record);
    return true;
  }

  /** Takes in an event that this transaction has just given a position. */
  append(record: EventRecord): void {
    this.appended.push(record);
    this.distribute(record);
  }

  /** Adds the sound folds to `states`, for a cache. They must have seen all up to `position`. */
  collect(position: number, states = new Map<string, FoldState>()): Map<string, FoldState> {
    this.folds.forEach((history, key) => {
      if (history.wants > 0) states.set(key, history.toCache(position));
    });
    return states;
  }

  private distribute(record: EventRecord): void {
    const decode = (): EventRecord => record;
    const { tags } = record;
    for (let index = -1; index < tags.length; index++) {
      const histories = this.byTag.get(index < 0 ? '' : (tags[index] as string));
      if (!histories) continue;
      for (const history of histories) {
        if (matches(history.criteria, record)) addOnce(history, record, decode);
      }
    }
  }

  private index<Kind extends History>(history: Kind): Kind {
    this.all.push(history);
    for (const { tags } of history.criteria) {
      const tag = tags[0] ?? '';
      const others = this.byTag.get(tag);
      if (others) others.push(history);
      else this.byTag.set(tag, [history]);
    }
    return history;
  }
}

/** A history gets an event once, however many of its criteria match. */
function addOnce(history: History, header: EventHeader, decode: () => EventRecord): void {
  if (header.position <= history.position || history.wants === 0) return;
  history.position = header.position;
  history.add(header, decode);
}

function decoderOf(stored: StoredEvent): () => EventRecord {
  let record: EventRecord | undefined;
  return () => (record ??= decodeEvent(stored));
}
