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
}

/**
 * Committed fold states. Every one of them was made from a log that ends at or before `anchor`, so
 * they hold for as long as the log still has that event, in the same epoch.
 */
@Injectable()
export class FoldCache {
  anchor: Head = { position: 0, id: null, epoch: 0 };
  /** Whether nobody else had written when this process last looked. It is then likely again. */
  soleWriter = false;
  private readonly states: LRUCache<string, FoldState>;
  /** This process wrote all events from after here to the anchor; these are their tags' last. */
  private ownSince = 0;
  private readonly lastByTag = new Map<string, number>();

  constructor(private readonly options: ResolvedOptions) {
    this.states = new LRUCache({ max: options.foldCacheSize });
  }

  get(key: string): FoldState | undefined {
    return this.states.get(key);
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
    const wasEmpty = this.states.size === 0 && !this.soleWriter;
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
    states.forEach((state, key) => this.states.set(key, state));
  }

  private forgetTagsUpTo(position: number): void {
    this.ownSince = position;
    this.lastByTag.clear();
  }
}
