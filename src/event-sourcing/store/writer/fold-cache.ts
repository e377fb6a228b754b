import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Criterion } from '../../events/event-query.js';
import type { EventHeader } from '../../events/event-record.js';
import { ResolvedOptions } from '../../kernel/options.js';
import type { Head } from '../reads/event-log.js';

export interface FoldState {
  readonly state: unknown;
  /** The state covers the log up to here. */
  readonly position: number;
  /** Its size when it was last measured, and that of the events that have changed it since. */
  readonly bytes: number;
  readonly grownBy: number;
  /** The head of the log that it was made from. The cache sets it. */
  head: Head | undefined;
}

/** An entry's own objects and its places in the cache's lists. */
const ENTRY_BYTES = 200;
/** Begins the keys of states that were folded with no lock held, which the writer never uses. */
const OF_A_READ = '\0';

/**
 * Committed fold states. Each of the writer's was made from a log that ends at or before `anchor`,
 * so they hold for as long as the log still has that event, in the same epoch. Reads run beside the
 * writer and must not move its anchor, so they check each state against that state's own head.
 */
@Injectable()
export class FoldCache {
  anchor: Head = { position: 0, id: null, epoch: 0 };
  /** Whether nobody else had written when this process last looked. It is then likely again. */
  soleWriter = false;
  private hasWritersStates = false;
  private readonly states: LRUCache<string, FoldState>;
  /** This process wrote all events from after here to the anchor; these are their tags' last. */
  private ownSince = 0;
  private readonly lastByTag = new Map<string, number>();

  constructor(private readonly options: ResolvedOptions) {
    this.states = new LRUCache({
      max: options.foldCacheSize,
      maxSize: options.foldCacheBytes,
      sizeCalculation: ({ bytes, grownBy }, key) => ENTRY_BYTES + key.length + bytes + grownBy,
    });
  }

  get(key: string): FoldState | undefined {
    return this.states.get(key);
  }

  /** The states of a fold that a read may go on from, if the log still has their heads. Newest last. */
  candidatesFor(key: string): FoldState[] {
    return [this.states.get(key), this.states.get(OF_A_READ + key)]
      .filter((state) => state !== undefined)
      .sort((a, b) => a.position - b.position);
  }

  rememberRead(head: Head, states: ReadonlyMap<string, FoldState>): void {
    states.forEach((state, key) => this.keep(OF_A_READ + key, state, head));
  }

  /** Whether it is known that no event after `position`, up to the anchor, can match. */
  isQuietAfter(criteria: readonly Criterion[], position: number): boolean {
    if (position < this.ownSince) return false;
    for (const { tags } of criteria) {
      const tag = tags[0];
      const last = tag === undefined ? this.anchor.position : this.lastByTag.get(tag);
      if (last !== undefined && last > position) return false;
    }
    return true;
  }

  /** Empties the cache if the log is not the one that it knew. Returns whether it was kept. */
  verify(epoch: number, idAtAnchor: string | null): boolean {
    if (epoch === this.anchor.epoch && idAtAnchor === this.anchor.id) return true;
    const wasEmpty = !this.hasWritersStates && !this.soleWriter;
    this.hasWritersStates = false;
    this.states.clear();
    this.anchor = { position: 0, id: null, epoch };
    this.soleWriter = false;
    this.forgetTagsUpTo(0);
    return wasEmpty;
  }

  /** @param written This process's own events, which end at `head`. */
  remember(
    head: Head,
    states: ReadonlyMap<string, FoldState>,
    written: readonly EventHeader[] = [],
  ): void {
    const before = head.position - written.length;
    this.soleWriter = before === this.anchor.position;
    if (!this.soleWriter || this.lastByTag.size > this.options.foldCacheSize) {
      this.forgetTagsUpTo(before);
    }
    for (const { tags, position } of written) {
      for (const tag of tags) this.lastByTag.set(tag, position);
    }
    this.anchor = head;
    this.hasWritersStates ||= states.size > 0;
    states.forEach((state, key) => this.keep(key, state, head));
  }

  private keep(key: string, state: FoldState, head: Head): void {
    state.head = head;
    this.states.set(key, state);
  }

  private forgetTagsUpTo(position: number): void {
    this.ownSince = position;
    this.lastByTag.clear();
  }
}
