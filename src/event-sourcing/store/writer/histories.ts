import type { Session } from '../../database/session.js';
import { deepFreeze } from '../../events/deep-freeze.js';
import { decodeEvent } from '../../events/event-codec.js';
import { type Criterion, matches } from '../../events/event-query.js';
import type { EventHeader, EventRecord, StoredEvent } from '../../events/event-record.js';
import type { EventLog, Hit } from '../reads/event-log.js';
import { Search } from '../reads/search.js';
import type { Condition, Reduction } from './entry.js';
import type { FoldState } from './fold-cache.js';

const PAGE_SIZE = 5_000;

/** Follows the events that match some criteria, from a position on. */
interface Follower {
  readonly criteria: readonly Criterion[];
  /** It has seen every match up to here. */
  position: number;
  /** How many more matches it could use. */
  readonly wants: number;
  see(header: EventHeader, decode: () => EventRecord): void;
}

export class FoldFollower implements Follower {
  readonly criteria: readonly Criterion[];
  position: number;
  private current: unknown;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly reduction: Reduction,
    known: FoldState | undefined,
  ) {
    this.criteria = reduction.criteria;
    this.position = known?.position ?? 0;
    this.current = known ? known.state : reduction.initial;
  }

  get wants(): number {
    return this.failure ? 0 : PAGE_SIZE;
  }

  /** Throws what a reducer threw, so that it fails only the writes that use this fold. */
  get state(): unknown {
    if (this.failure) throw this.failure.error;
    return deepFreeze(this.current);
  }

  see(_header: EventHeader, decode: () => EventRecord): void {
    try {
      this.current = this.reduction.apply(this.current, decode());
    } catch (error) {
      this.failure = { error };
    }
  }
}

export class ConditionFollower implements Follower {
  readonly criteria: readonly Criterion[];
  position: number;
  conflict: EventHeader | undefined;

  constructor(condition: Condition) {
    this.criteria = condition.criteria;
    this.position = condition.after;
  }

  get wants(): number {
    return this.conflict ? 0 : 1;
  }

  see(header: EventHeader): void {
    this.conflict = header;
  }
}

/** All that a batch must know of the log. It is read together, then kept current event by event. */
export class Histories {
  private readonly folds = new Map<string, FoldFollower>();
  private readonly followers: Follower[] = [];
  /** Followers by the first tag of each criterion; under '' where one has no tag. */
  private readonly byTag = new Map<string, Follower[]>();

  constructor(
    private readonly log: EventLog,
    private readonly known: (key: string) => FoldState | undefined = () => undefined,
  ) {}

  fold(reduction: Reduction): FoldFollower {
    let follower = this.folds.get(reduction.key);
    if (!follower) {
      follower = this.follow(new FoldFollower(reduction, this.known(reduction.key)));
      this.folds.set(reduction.key, follower);
    }
    return follower;
  }

  condition(condition: Condition): ConditionFollower {
    return this.follow(new ConditionFollower(condition));
  }

  /** Sends the read for the next page of what the followers have not seen. */
  fetch(session: Session): Promise<Hit[]> {
    const search = new Search();
    this.followers.forEach(({ criteria, position, wants }, asker) => {
      if (wants > 0) search.add(asker, criteria, position, wants);
    });
    return this.log.find(session, search, PAGE_SIZE);
  }

  /** Hands a page to those who asked for it. Returns whether they have now seen all up to `last`. */
  absorb(page: readonly Hit[], last: number): boolean {
    for (const { stored, askers } of page) {
      if (stored.position > last) break;
      const decode = decoderOf(stored);
      for (const asker of askers) show(this.followers[asker] as Follower, stored, decode);
    }
    const reached = Math.min(last, page[PAGE_SIZE - 1]?.stored.position ?? last);
    for (const follower of this.followers) follower.position = Math.max(follower.position, reached);
    return reached === last;
  }

  /** Shows the followers an event that this transaction has just given a position. */
  advance(record: EventRecord): void {
    const decode = (): EventRecord => record;
    for (const tag of ['', ...record.tags]) {
      for (const follower of this.byTag.get(tag) ?? []) {
        if (matches(follower.criteria, record)) show(follower, record, decode);
      }
    }
  }

  /** The sound folds, for a cache. They must have seen all up to `position`. */
  *states(position: number): Iterable<readonly [string, FoldState]> {
    for (const [key, follower] of this.folds) {
      if (follower.wants > 0) yield [key, { state: follower.state, position }];
    }
  }

  private follow<Kind extends Follower>(follower: Kind): Kind {
    this.followers.push(follower);
    for (const { tags } of follower.criteria) {
      const tag = tags[0] ?? '';
      const others = this.byTag.get(tag);
      if (others) others.push(follower);
      else this.byTag.set(tag, [follower]);
    }
    return follower;
  }
}

/** A follower sees an event once, however many of its criteria match. */
function show(follower: Follower, header: EventHeader, decode: () => EventRecord): void {
  if (header.position <= follower.position || follower.wants === 0) return;
  follower.position = header.position;
  follower.see(header, decode);
}

function decoderOf(stored: StoredEvent): () => EventRecord {
  let record: EventRecord | undefined;
  return () => (record ??= decodeEvent(stored));
}
