import { AppendConflict } from '../../kernel/failures.js';
import { Effect, type Entry } from './entry.js';
import type { Inputs } from './history-reader.js';

export interface Decided {
  readonly events: readonly object[];
  readonly effects: readonly Effect[];
}

/** Checks a write's condition and runs its decision. Throws what refuses it. */
export function decideEntry(entry: Entry, { folds, condition }: Inputs, now: Date): Decided {
  const conflict = condition?.conflict;
  if (conflict) throw new AppendConflict(conflict.position, conflict.type, conflict.id);
  const states = folds.map((fold) => fold.state);
  const events: object[] = [];
  const effects: Effect[] = [];
  for (const decided of entry.decide(states, new Date(now))) {
    (decided instanceof Effect ? effects : events).push(decided);
  }
  return { events, effects };
}
