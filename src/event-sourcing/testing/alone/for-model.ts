import { types } from 'node:util';
import { criteriaOf, matches } from '../../events/event-query.js';
import { withDefaults } from '../../events/defaults.decorator.js';
import { tagOf, type TagValue } from '../../events/tags.js';
import { AggregateCommand } from '../../decisions/models/aggregate-commands.js';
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

/**
 * Starts a play on an aggregate, with no Nest and no database. With no history it is a new one.
 * A step may also be a command that one of its methods handles.
 */
export function forAggregate<Instance extends Aggregate<TagValue>>(
  type: AggregateClass<Instance>,
  id: Instance['id'],
): Play<ModelAction<Instance>, Instance> {
  const blank = <One extends Aggregate<TagValue>>(as: AggregateClass<One>, log: MemoryLog): One => {
    const criteria = criteriaOf(aggregateQuery(as, id));
    const first = log.records.find((record) => matches(criteria, record));
    const aggregate = blankAggregate(as, id, first?.event);
    if (!aggregate) throw new AggregateNotFound(type, id);
    return aggregate;
  };
  const handle = (command: object, log: MemoryLog): Promise<Acted> | Acted => {
    const sent = new AggregateCommand(type, withDefaults(command));
    if (tagOf('id', sent.id) !== tagOf('id', id)) {
      throw new TypeError(
        `${command.constructor.name} is for "${sent.id.toString()}", but this play is about "${id.toString()}".`,
      );
    }
    const loaded = load(blank(sent.root, log), log);
    const aggregate = loaded.version > 0 ? sent.target(loaded) : load(sent.target(undefined), log);
    const acted = (returned: unknown): Acted => ({
      stored: recordedBy(aggregate),
      result: sent.replyOf(returned),
    });
    const returned = sent.call(aggregate);
    return types.isPromise(returned) ? returned.then(acted) : acted(returned);
  };
  return playOn((log) => blank(type, log), handle);
}

function playOn<Instance extends Model>(
  blank: (log: MemoryLog) => Instance,
  handle?: (command: object, log: MemoryLog) => Promise<Acted> | Acted,
): Play<ModelAction<Instance>, Instance> {
  const state = (log: MemoryLog): Instance => load(blank(log), log);
  return playAlone({
    state,
    handle,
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
