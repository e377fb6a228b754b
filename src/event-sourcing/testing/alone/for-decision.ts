import {
  type Decision,
  eventsOf,
  type Folds,
  type StatesOf,
} from '../../decisions/event-repository.js';
import { historyRequestOf, statesOf } from '../../decisions/fold-input.js';
import type { BoundFold } from '../../decisions/fold.js';
import { deepFreeze } from '../../events/deep-freeze.js';
import { impersonal } from '../../events/event-codec.js';
import { matches } from '../../events/event-query.js';
import type { Play } from '../plays/play.js';
import { type MemoryLog, playAlone } from './memory-stage.js';

/** Starts a play on folds, with no Nest and no database. Its steps are events and decisions. */
export function forDecision<Named extends Folds<Named>>(
  folds: Named,
): Play<Decision<Named>, StatesOf<Named>> {
  historyRequestOf(folds);
  const state = (log: MemoryLog): StatesOf<Named> =>
    statesOf(folds, {
      has: () => true,
      stateOf: (bound) => stateOf(bound, log),
    }).states as StatesOf<Named>;
  return playAlone({
    state,
    act: (decision, log) => ({
      stored: eventsOf(decision(state(log), { now: new Date(log.now) })),
    }),
  });
}

function stateOf(bound: BoundFold, { records }: MemoryLog): unknown {
  return records
    .filter((record) => matches(bound.criteria, record))
    .reduce((state, record) => deepFreeze(bound.apply(state, impersonal(record))), bound.initial);
}
