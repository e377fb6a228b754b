import 'reflect-metadata';
import type { Criterion } from '../../events/event-query.js';
import type { EventClass } from '../../events/event-record.js';
import { eventTypeOf } from '../../events/event-types.js';
import { criteriaOfModel } from './model-progress.js';
import type { Model, ModelClass } from './model.js';

const CLOSING = Symbol('rollbook.closing');

/**
 * Loading starts at the model's last event of these classes, which must carry all of its state. An
 * aggregate's `version` still counts the earlier events, from the index alone.
 */
export function ClosedBy(...events: [EventClass, ...EventClass[]]): (type: ModelClass) => void {
  // Not their subclasses, which may have methods of their own that do not restore the state.
  const names = events.flatMap((event) => eventTypeOf(event).names);
  return (type) => Reflect.defineMetadata(CLOSING, names, type);
}

/** The part of the model's query that its closing events match; empty if it declares none. */
export function closingCriteriaOf(model: Model): Criterion[] {
  const names = Reflect.getMetadata(CLOSING, model.constructor) as string[] | undefined;
  if (!names) return [];
  const closing = criteriaOfModel(model)
    .map((criterion) => ({
      ...criterion,
      types: names.filter((name) => criterion.types.length === 0 || criterion.types.includes(name)),
    }))
    .filter(({ types }) => types.length > 0);
  if (closing.length === 0) {
    throw new Error(`${model.constructor.name} is @ClosedBy an event that is not in its query.`);
  }
  return closing;
}
