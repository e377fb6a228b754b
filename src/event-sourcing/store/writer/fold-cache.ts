import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { ResolvedOptions } from '../../options.js';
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
  private readonly states: LRUCache<string, FoldState>;

  constructor(options: ResolvedOptions) {
    this.states = new LRUCache({ max: options.foldCacheSize });
  }

  get(key: string): FoldState | undefined {
    return this.states.get(key);
  }

  /** Empties the cache if the log is not the one that it knew. Returns whether it was kept. */
  verify(epoch: number, idAtAnchor: string | null): boolean {
    if (epoch === this.anchor.epoch && idAtAnchor === this.anchor.id) return true;
    const wasEmpty = this.states.size === 0;
    this.states.clear();
    this.anchor = { position: 0, id: null, epoch };
    return wasEmpty;
  }

  remember(head: Head, states: Iterable<readonly [string, FoldState]>): void {
    this.anchor = head;
    for (const [key, state] of states) this.states.set(key, state);
  }
}
