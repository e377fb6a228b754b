import type { Queryable } from '../../database/statements.js';
import { decodeEvent } from '../../events/event-codec.js';
import { matches } from '../../events/event-query.js';
import type { EventHeader, EventRecord, StoredEvent } from '../../events/event-record.js';
import type { EventLog, Hit } from '../reads/event-log.js';
import { Search } from '../reads/search.js';
import type { Condition, Reduction } from './entry.js';
import type { FoldCache, FoldState } from './fold-cache.js';
import { ConditionFollower, FoldFollower, type Follower } from './followers.js';

const PAGE_SIZE = 5_000;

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

  /**
   * Sends the read for the next page of what the followers have not seen.
   * @param trusted Leaves out those that this cache knows to be current at its anchor.
   */
  fetch(db: Queryable, trusted?: FoldCache): Promise<Hit[]> {
    const search = new Search();
    this.followers.forEach(({ criteria, position, wants }, asker) => {
      if (wants === 0) return;
      if (trusted?.isQuietAfter(criteria, position) && this.log.lateTags.allows(criteria)) return;
      search.add(asker, criteria, position, Math.min(wants, PAGE_SIZE));
    });
    return this.log.find(db, search, PAGE_SIZE);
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
    const { tags } = record;
    for (let index = -1; index < tags.length; index++) {
      const followers = this.byTag.get(index < 0 ? '' : (tags[index] as string));
      if (!followers) continue;
      for (const follower of followers) {
        if (matches(follower.criteria, record)) show(follower, record, decode);
      }
    }
  }

  /** Adds the sound folds to `states`, for a cache. They must have seen all up to `position`. */
  collect(position: number, states = new Map<string, FoldState>()): Map<string, FoldState> {
    this.folds.forEach((follower, key) => {
      if (follower.wants > 0) states.set(key, { state: follower.state, position });
    });
    return states;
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
