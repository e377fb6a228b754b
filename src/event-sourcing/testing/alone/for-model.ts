import { types } from 'node:util';
import { criteriaOf, matches } from '../../events/event-query.js';
import type { TagValue } from '../../events/tags.js';
import {
  type Aggregate,
  type AggregateClass,
  AggregateNotFound,
  aggregateQuery,
  blankAggregate,
} from '../../decisions/models/aggregate.js';
import { progressOf } from '../../decisions/models/model-progress.js';
import { type Model, recordedBy } from '../../decisions/models/model.js';
import { replay } from '../../decisions/models/replay.js';
import type { Play } from '../plays/play.js';
import { type Acted, type MemoryLog, playAlone } from './memory-stage.js';

/** A step that calls a model, which is loaded before it and saved after it. */
export type ModelAction<Instance> = (model: Instance) => unknown;

/** Starts a play on a model, with no Nest and no database. `blank` makes a new one for each step. */
export function forModel<Instance extends Model>(
  blank: () => Instance,
): Play<ModelAction<Instance>, Instance> {
  return playOn(() => blank());
}

/** Starts a play on an aggregate, with no Nest and no database. With no history it is a new one. */
export function forAggregate<Instance extends Aggregate<TagValue>>(
  type: AggregateClass<Instance>,
  id: Instance['id'],
): Play<ModelAction<Instance>, Instance> {
  return playOn(({ records }) => {
    const criteria = criteriaOf(aggregateQuery(type, id));
    const aggregate = blankAggregate(
      type,
      id,
      records.find((record) => matches(criteria, record))?.event,
    );
    if (!aggregate) throw new AggregateNotFound(type, id);
    return aggregate;
  });
}

function playOn<Instance extends Model>(
  blank: (log: MemoryLog) => Instance,
): Play<ModelAction<Instance>, Instance> {
  const state = (log: MemoryLog): Instance => load(blank(log), log);
  return playAlone({
    state,
    act: (action, log) => {
      const model = state(log);
      const acted = (result: unknown): Acted => ({ stored: recordedBy(model), result });
      const result = action(model);
      return types.isPromise(result) ? result.then(acted) : acted(result);
    },
  });
}

function load<Instance extends Model>(model: Instance, log: MemoryLog): Instance {
  progressOf(model).clock = { now: () => new Date(log.now) };
  return replay(model, log.records);
}
