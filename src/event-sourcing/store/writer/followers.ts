import { deepFreeze } from '../../events/deep-freeze.js';
import type { Criterion } from '../../events/event-query.js';
import type { EventHeader, EventRecord } from '../../events/event-record.js';
import type { Condition, Reduction } from './entry.js';
import type { FoldState } from './fold-cache.js';

/** Follows the events that match some criteria, from a position on. */
export interface Follower {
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
  wants = Infinity;
  private current: unknown;
  private failure: unknown;

  constructor(
    private readonly reduction: Reduction,
    known: FoldState | undefined,
  ) {
    this.criteria = reduction.criteria;
    this.position = known?.position ?? 0;
    this.current = known ? known.state : reduction.initial;
  }

  /** Throws what a reducer threw, so that it fails only the writes that use this fold. */
  get state(): unknown {
    if (this.wants === 0) throw this.failure;
    return deepFreeze(this.current);
  }

  see(_header: EventHeader, decode: () => EventRecord): void {
    try {
      this.current = this.reduction.apply(this.current, decode());
    } catch (error) {
      this.failure = error;
      this.wants = 0;
    }
  }
}

export class ConditionFollower implements Follower {
  readonly criteria: readonly Criterion[];
  position: number;
  wants = 1;
  conflict: EventHeader | undefined;

  constructor(condition: Condition) {
    this.criteria = condition.criteria;
    this.position = condition.after;
  }

  see(header: EventHeader): void {
    this.conflict = header;
    this.wants = 0;
  }
}
