import { matches } from '../../events/event-query.js';
import type { EventRecord } from '../../events/event-record.js';
import { closingCriteriaOf } from './closing-events.js';
import { criteriaOfModel, progressOf, replayOn } from './model-progress.js';
import type { Model } from './model.js';

/** Does for a log in memory what `Models.load` does for the store. */
export function replay<Instance extends Model>(
  model: Instance,
  log: readonly EventRecord[],
): Instance {
  const history = log.filter((record) => matches(criteriaOfModel(model), record));
  const closing = closingCriteriaOf(model);
  const start = Math.max(
    0,
    history.findLastIndex((record) => matches(closing, record)),
  );
  progressOf(model).count += start;
  for (const record of history.slice(start)) replayOn(model, record);
  return model;
}
