import type { Decision, Folds, StatesOf } from '../../decisions/event-repository.js';
import { type BoundFold, boundFoldsOf } from '../../decisions/fold.js';
import { deepFreeze } from '../../events/deep-freeze.js';
import { impersonal } from '../../events/event-codec.js';
import { matches } from '../../events/event-query.js';
import { listOfEvents } from '../../store/event-store.js';
import type { Play } from '../plays/play.js';
import { type MemoryLog, playAlone } from './memory-stage.js';

/** Starts a play on folds, with no Nest and no database. Its steps are events and decisions. */
export function forDecision<Named extends Folds<Named>>(
  folds: Named,
): Play<Decision<Named>, StatesOf<Named>> {
  boundFoldsOf(folds);
  const state = (log: MemoryLog): StatesOf<Named> =>
    Object.fromEntries(
      Object.entries<BoundFold>(folds).map(([name, bound]) => [name, stateOf(bound, log)]),
    ) as StatesOf<Named>;
  return playAlone({
    state,
    act: (decision, log) => {
      const decided = decision(state(log), { now: new Date(log.now) });
      if (decided && 'then' in decided && typeof decided.then === 'function') {
        Promise.resolve(decided).catch(() => undefined);
        throw new TypeError('A decision must be synchronous. Fetch what it needs before decide().');
      }
      return { stored: listOfEvents(decided) };
    },
  });
}

function stateOf(bound: BoundFold, { records }: MemoryLog): unknown {
  return records
    .filter((record) => matches(bound.criteria, record))
    .reduce((state, record) => deepFreeze(bound.apply(state, impersonal(record))), bound.initial);
}
