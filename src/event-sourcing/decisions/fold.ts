import { deepFreeze } from '../events/deep-freeze.js';
import { storedNamesOf } from '../events/event-query.js';
import type { EventClass, EventOf, EventRecord } from '../events/event-record.js';
import { eventTypeOf } from '../events/event-types.js';
import { checkTagName, tagOf, type TagValue } from '../events/tags.js';
import type { Reduction } from '../store/writer/entry.js';

/** A fold with a value for each of its tags: one piece of state, ready to be decided on. */
export type BoundFold<State = unknown> = Reduction<State>;

/** One piece of decision state. Its query follows from its tags and the events that it names. */
export interface Fold<Tag extends string, State> {
  (...values: [Tag] extends [never] ? [] : [Readonly<Record<Tag, TagValue>>]): BoundFold<State>;
  /** The names of its tags. */
  readonly tags: readonly Tag[];
  /** The classes of the events that it follows. */
  readonly events: readonly EventClass[];
  /** A new fold that also follows these events. The reducer is pure, and returns a new state. */
  on<const Classes extends EventClass | readonly EventClass[]>(
    events: Classes,
    reducer: (state: State, event: EventOf<Classes>, record: EventRecord) => State,
  ): Fold<Tag, State>;
}

type Reducers<State> = ReadonlyMap<
  EventClass,
  (state: State, event: never, record: EventRecord) => State
>;

let definitions = 0;

/** Starts a fold. Define it once, at the top of a module: its states are cached by definition. */
export function fold<State, const Tag extends string = never>(definition: {
  readonly tags?: readonly Tag[];
  readonly initial: State;
}): Fold<Tag, State> {
  const { tags = [], initial } = definition;
  tags.forEach(checkTagName);
  return define(tags, deepFreeze(initial), new Map());
}

function define<Tag extends string, State>(
  tagNames: readonly Tag[],
  initial: State,
  reducers: Reducers<State>,
): Fold<Tag, State> {
  const id = ++definitions;
  const events = [...reducers.keys()];
  const types = storedNamesOf(events);
  const byType = new Map(events.map((event) => [eventTypeOf(event).name, reducers.get(event)]));
  const apply = (state: State, record: EventRecord): State => {
    const reduce = byType.get(record.type);
    return reduce ? reduce(state, record.event as never, record) : state;
  };
  const bind = (values?: Readonly<Record<Tag, TagValue>>): BoundFold<State> => {
    if (types.length === 0) throw new Error('This fold follows no event. Add one with .on().');
    const tags = tagNames.map((name) => tagOf(name, values?.[name]));
    return { key: `${id}\0${tags.join('\0')}`, criteria: [{ types, tags }], initial, apply };
  };
  const on: Fold<Tag, State>['on'] = (classes, reducer) => {
    const more = new Map(reducers);
    for (const event of [classes].flat() as EventClass[]) {
      if (more.has(event)) throw new Error(`This fold already follows ${event.name}.`);
      more.set(event, reducer);
    }
    return define(tagNames, initial, more);
  };
  return Object.assign(bind, { tags: tagNames, events, on });
}
