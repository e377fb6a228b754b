import type { EventClass, EventOf, EventRecord } from '../events/event-record.js';
import { eventTypeOf, isEventClass } from '../events/event-types.js';
import { noteTagUse } from '../events/possible-tags.js';
import { checkTagName, tagOf, type TagValue } from '../events/tags.js';
import { noteMistakes } from '../kernel/mistakes.js';
import { ANY, isSynchronous, optionMistakes } from '../kernel/option-rules.js';
import type { BoundFold } from '../store/writer/write.js';
import { asyncReducerMistake, FoldDefinition } from './fold-definition.js';
import { InitialState } from './initial-state.js';

export type { BoundFold };

/** One piece of decision state. Its query follows from its tags and the events that it names. */
export interface Fold<Tag extends string, State> {
  (...values: [Tag] extends [never] ? [] : [Readonly<Record<Tag, TagValue>>]): BoundFold<State>;
  /** The names of its tags. */
  readonly tags: readonly Tag[];
  /** The classes of the events that it follows. */
  readonly events: readonly EventClass[];
  /**
   * A new fold that also follows these events. The reducer is pure, and returns a new state. Its
   * last argument has the values of the fold's own tags, as text.
   */
  on<const Classes extends EventClass | readonly EventClass[]>(
    events: Classes,
    reducer: (
      state: State,
      event: EventOf<Classes>,
      record: EventRecord,
      tags: Readonly<Record<Tag, string>>,
    ) => State,
  ): Fold<Tag, State>;
}

const DEFINITION = Symbol('rollbook.fold');

/**
 * Starts a fold. Define it once, at the top of a module: its states are cached by definition.
 *
 * Every tag starts from the one `initial` value. Bytes and `#private` fields cannot be frozen, so
 * those in `initial` are watched: once one has changed, every use of the fold fails. Watching
 * private fields adds a fraction of a millisecond to each use.
 */
export function fold<State, const Tag extends string = never>(definition: {
  readonly tags?: readonly Tag[];
  readonly initial: State;
}): Fold<Tag, State> {
  const { tags = [], initial } = definition;
  if (!Array.isArray(definition.tags ?? [])) {
    throw new TypeError(
      "The tags of a fold are a list of names, as in fold({ tags: ['order'], initial }).",
    );
  }
  tags.forEach(checkTagName);
  noteMistakes(optionMistakes('fold()', definition, { tags: ANY, initial: ANY }));
  return define(new FoldDefinition(tags, new InitialState(initial), new Map()));
}

function define<Tag extends string, State>(definition: FoldDefinition<State>): Fold<Tag, State> {
  const { initial, reducers } = definition;
  const tagNames = definition.tags as readonly Tag[];
  const bind = (values?: Readonly<Record<Tag, TagValue>>): BoundFold<State> => {
    const { id, types, apply } = definition.following;
    if (types.length === 0) throw new Error('This fold follows no event. Add one with .on().');
    const tags = tagNames.map((name) => tagOf(name, values?.[name]));
    let texts: Readonly<Record<string, string>> | undefined;
    const bound = {
      key: `${id}\0${tags.join('\0')}`,
      criteria: [{ types, tags }],
      initial: initial.value,
      apply: (state: State, record: EventRecord): State =>
        apply(state, record, (texts ??= textsOf(tagNames, tags))),
      [DEFINITION]: definition,
    };
    return bound;
  };
  const on: Fold<Tag, State>['on'] = (classes, reducer) => {
    const more = new Map(reducers);
    for (const eventClass of [classes].flat() as EventClass[]) {
      const { name } = eventTypeOf(eventClass).eventClass;
      if (more.has(eventClass)) throw new Error(`This fold already follows ${name}.`);
      if (typeof reducer !== 'function' || isEventClass(reducer)) {
        throw new TypeError(
          `A fold needs a reducer for ${name}. For several events, write .on([A, B], reducer).`,
        );
      }
      if (!isSynchronous(reducer)) noteMistakes([asyncReducerMistake(eventClass)]);
      more.set(eventClass, reducer);
    }
    const wider = new FoldDefinition(tagNames, initial, more);
    wider.tagUses.forEach(noteTagUse);
    return define(wider);
  };
  return Object.assign(bind, { tags: tagNames, events: [...reducers.keys()], on });
}

/** As text, since the values 7 and '7' are one tag and share one cached state. */
function textsOf(names: readonly string[], tags: readonly string[]): Record<string, string> {
  const texts: Record<string, string> = {};
  names.forEach((name, index) => (texts[name] = (tags[index] as string).slice(name.length + 1)));
  return Object.freeze(texts);
}

/** Nothing for one that `fold` did not make. */
export function definitionOf(bound: BoundFold): FoldDefinition | undefined {
  return (bound as { [DEFINITION]?: FoldDefinition })[DEFINITION];
}
