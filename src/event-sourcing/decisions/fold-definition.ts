import { storedNamesOf } from '../events/event-query.js';
import type { EventClass, EventRecord } from '../events/event-record.js';
import { eventTypeCount, nearestOf, typesUnder } from '../events/event-types.js';
import type { TagUse } from '../events/possible-tags.js';
import { isThenable } from '../kernel/option-rules.js';
import { type Fallback, fallbacksOf } from './copied-fallbacks.js';
import type { InitialState } from './initial-state.js';

type TagTexts = Readonly<Record<string, string>>;

export type Reducer<State> = (
  state: State,
  event: never,
  record: EventRecord,
  tags: TagTexts,
) => State;

/** What a fold follows, given the event classes that are declared so far. */
interface Following<State> {
  /** Differs between any two that follow other events, or reduce them otherwise. */
  readonly id: string;
  readonly types: readonly string[];
  readonly fallbacks: readonly Fallback[];
  readonly apply: (state: State, record: EventRecord, tags: TagTexts) => State;
}

let definitions = 0;

export function asyncReducerMistake({ name }: EventClass): string {
  return `A fold's reducer for ${name} is async, so its state is a promise. Remove "async", and fetch outside data before decide().`;
}

/** A fold, before its tags have values. */
export class FoldDefinition<State = unknown> {
  /** Set once a reducer has returned a promise. */
  mistake: string | undefined;
  private readonly id = ++definitions;
  private known: { typeCount: number; following: Following<State> } | undefined;

  constructor(
    readonly tags: readonly string[],
    readonly initial: InitialState<State>,
    readonly reducers: ReadonlyMap<EventClass, Reducer<State>>,
  ) {}

  get tagUses(): TagUse[] {
    return [...this.reducers.keys()].flatMap((eventClass) =>
      this.tags.map((tag) => ({ user: 'A fold', tag, eventClass })),
    );
  }

  /** A subclass of one of its events may be declared after the fold is. */
  get following(): Following<State> {
    const typeCount = eventTypeCount();
    if (this.known?.typeCount !== typeCount) this.known = { typeCount, following: this.follow() };
    return this.known.following;
  }

  private follow(): Following<State> {
    const events = [...this.reducers.keys()];
    const byType = new Map(
      typesUnder(events).map(({ name, eventClass }) => {
        const nearest = nearestOf(events, eventClass) as EventClass;
        return [name, { nearest, reduce: this.reducers.get(nearest) as Reducer<State> }];
      }),
    );
    const apply = (state: State, record: EventRecord, tags: TagTexts): State => {
      const found = byType.get(record.type);
      if (!found) return state;
      const { nearest, reduce } = found;
      const next = reduce(state, record.event as never, record, tags);
      if (isThenable(next)) this.mistake ??= asyncReducerMistake(nearest);
      if (state === this.initial.value) this.initial.assertUnchanged();
      return next;
    };
    const types = storedNamesOf(events);
    return { id: `${this.id}.${types.length}`, types, fallbacks: fallbacksOf(events), apply };
  }
}
