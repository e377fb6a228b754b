import type { Clock } from '../../kernel/clock.js';
import { decodeEvent, encodeEvent, impersonal } from '../../events/event-codec.js';
import { type Criterion, criteriaOf, type EventQuery } from '../../events/event-query.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { eventTypeNamed } from '../../events/event-types.js';
import { OnMethods } from '../../events/on.decorator.js';
import { withFallbacks } from '../../events/personal-fields.js';
import { Effect } from '../../store/writer/write.js';

/** A model may refuse, through this method, an event that it is about to record. */
export const CHECK_RECORD = Symbol('rollbook.checkRecord');

interface Following {
  query(): EventQuery;
  [CHECK_RECORD]?(record: EventRecord): void;
}

/** How far a model has come. It is kept outside the model, whose own fields are only its state. */
export interface Progress {
  /** Fixed when it is loaded, so that the save is checked against what was read. */
  criteria?: readonly Criterion[];
  /** It has seen every match up to here. */
  position: number;
  /** How many events it has seen or recorded. */
  count: number;
  readonly unsaved: object[];
  saving: boolean;
  /** It was saved together with events of its history that another model recorded. */
  missedEvents?: boolean;
  /** It was loaded as of a point in the past. */
  isPast?: boolean;
  clock?: Clock;
}

const progresses = new WeakMap<object, Progress>();
const methodsByPrototype = new WeakMap<object, OnMethods>();

export function progressOf(model: object): Progress {
  let progress = progresses.get(model);
  if (!progress) {
    progress = { position: 0, count: 0, unsaved: [], saving: false };
    progresses.set(model, progress);
  }
  return progress;
}

export function criteriaOfModel(model: Following): readonly Criterion[] {
  return (progressOf(model).criteria ??= criteriaOf(model.query()));
}

export function onMethodsOf(prototype: object): OnMethods {
  let methods = methodsByPrototype.get(prototype);
  if (!methods) methodsByPrototype.set(prototype, (methods = new OnMethods(prototype)));
  return methods;
}

function keysFor(model: object, type: string): readonly (string | symbol)[] {
  return onMethodsOf(Reflect.getPrototypeOf(model) as object).keysFor(type);
}

function apply(model: object, record: EventRecord): void {
  for (const key of keysFor(model, record.type)) {
    const method = model[key as keyof object] as (event: object, record: EventRecord) => unknown;
    const result = method.call(model, record.event, record);
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') {
      Promise.resolve(result).catch(() => undefined);
      throw new TypeError(
        `${model.constructor.name}.${String(key)} must apply events synchronously.`,
      );
    }
  }
}

/** Shows a model an event of its history. One that it has no method for is not even decoded. */
export function replayOn(model: object, event: EventRecord | StoredEvent): void {
  const progress = progressOf(model);
  const unsaved = progress.unsaved.length;
  if (keysFor(model, eventTypeNamed(event.type)?.name ?? event.type).length > 0) {
    apply(model, 'event' in event ? impersonal(event) : decodeEvent(event));
  }
  if (progress.unsaved.length > unsaved) {
    throw new Error(
      `An @On method of ${model.constructor.name} records an event, which every load would repeat. Record it in the method that checks the rule.`,
    );
  }
  progress.position = event.position;
  progress.count++;
}

export function recordOn(model: Following, event: object): void {
  const progress = progressOf(model);
  if (progress.saving) {
    throw new Error(`This ${model.constructor.name} is being saved. Await save() first.`);
  }
  if (!(event instanceof Effect)) {
    // The model sees the event as a later load will, but for what only the writer can give it.
    const encoded = encodeEvent(event);
    const record = decodeEvent({
      ...encoded,
      data: withFallbacks(encoded.data, encoded.personal),
      position: 0,
      id: '',
      metadata: {},
      recordedAt: progress.clock?.now() ?? new Date(),
    });
    model[CHECK_RECORD]?.(record);
    if (mayMatch(criteriaOfModel(model), record)) {
      apply(model, record);
      progress.count++;
    }
  }
  progress.unsaved.push(event);
}

/** Metadata, and tags that the event's class does not declare, may still be added when it is stored. */
export function mayMatch(
  criteria: readonly Criterion[],
  event: Pick<StoredEvent, 'type' | 'tags'>,
): boolean {
  const declared = eventTypeNamed(event.type)?.tags ?? [];
  const mayHave = (tag: string): boolean =>
    event.tags.includes(tag) || !declared.some(([name]) => tag.startsWith(`${name}:`));
  return criteria.some(
    ({ types, tags }) => (types.length === 0 || types.includes(event.type)) && tags.every(mayHave),
  );
}
