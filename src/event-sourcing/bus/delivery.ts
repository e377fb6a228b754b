import type { Type } from '@nestjs/common';
import { sagaPropertiesOf } from '../database/internals/nest-metadata.js';
import type { EventClass, EventRecord } from '../events/event-record.js';
import { noteMistakes } from '../kernel/mistakes.js';
import {
  ANY,
  assertParentheses,
  ATTEMPTS,
  choice,
  COUNT,
  isSynchronous,
  NUMBER,
  optionMistakes,
  rule,
  type Rules,
  TIMER,
} from '../kernel/option-rules.js';
import { eventClassesOf, type EventSelector } from './event-selection.js';

/** Options of `@Inline`. */
export interface InlineOptions {
  /** Lower runs first. Default: 0. Equal ones run in the order in which their modules list them. */
  readonly order?: number;
}

/** Options of `@Durable`. */
export interface DurableOptions {
  /** Where a new consumer starts. Default: `now`, so that history sets off no side effects. */
  readonly start?: 'now' | 'beginning';
  /**
   * Parks an event that fails, and goes on. Later events with the same ordering key wait behind it.
   * The key is the value of the tag with this name, or what the function gives.
   */
  readonly parkBy?: string | ((record: EventRecord) => string);
  /**
   * Lets events with different keys run side by side, while those with one key stay in order. The
   * key is the value of the tag with this name, or what the function gives. An event without the
   * tag waits for nothing. Other keys get at most ten times `batchSize` events ahead of a slow
   * call, and reading stops while a batch's worth of events waits.
   */
  readonly partitionBy?: string | ((record: EventRecord) => string);
  /** With `partitionBy`, the most events that run at a time. Default: 10. */
  readonly concurrency?: number;
  /** Default: the module's `consumers.maxAttempts`. */
  readonly maxAttempts?: number;
  /** After this long, an attempt counts as failed. Default: 60,000. */
  readonly timeoutMs?: number;
}

/** Options of `@Durable` on a saga. */
export interface DurableSagaOptions extends DurableOptions {
  /**
   * The only events that the saga is given, with their subclasses. Default: every declared one.
   * Reading them all is slower, and under `parkBy` an ignored event also waits behind a parked one.
   */
  readonly events?: readonly EventSelector[];
}

export interface DurableMark extends DurableOptions {
  readonly name: string;
}

export interface DurableSagaMark extends DurableMark, DurableSagaOptions {
  readonly property: string | symbol;
}

export const INLINE = Symbol('rollbook.inline');
export const DURABLE = Symbol('rollbook.durable');
export const DURABLE_SAGAS = Symbol('rollbook.durable-sagas');

const KEY = rule(
  "a tag's name or a function that is not async",
  (value) => typeof value === 'string' || isSynchronous(value),
);
export const DURABLE_RULES: Rules<DurableOptions> = {
  start: choice('now', 'beginning'),
  parkBy: KEY,
  partitionBy: KEY,
  concurrency: COUNT,
  maxAttempts: ATTEMPTS,
  timeoutMs: TIMER,
};
const SAGA_RULES: Rules<DurableSagaOptions> = { ...DURABLE_RULES, events: ANY };

/** Runs an `@EventsHandler` in the writer's transaction. If it throws, nothing is stored. */
export function Inline(options: InlineOptions = {}): ClassDecorator {
  assertParentheses('Inline', options);
  return (handlerClass: object, property?: string | symbol): void => {
    if (property !== undefined) {
      const { constructor } = handlerClass;
      const place = `${constructor.name}.${String(property)}`;
      return noteMistakes(
        [`@Inline has no effect on ${place}. Put it on an @EventsHandler class.`],
        constructor,
      );
    }
    const subject = `@Inline on ${(handlerClass as Type).name}`;
    noteMistakes(optionMistakes(subject, options, { order: NUMBER }), handlerClass);
    Reflect.defineMetadata(INLINE, options, handlerClass);
  };
}

/**
 * Runs an `@EventsHandler` class or a `@Saga` property in the background, in order, from a
 * checkpoint. A handler gets each event at least once; a saga's commands take effect exactly once.
 */
export function Durable(
  name: string,
  options: DurableOptions | DurableSagaOptions = {},
): ClassDecorator & PropertyDecorator {
  assertParentheses('Durable', name);
  if (typeof name !== 'string') {
    throw new TypeError("@Durable needs the name of its checkpoint first: @Durable('some-name').");
  }
  const subject = `@Durable('${name}')`;
  return (target: object, property?: string | symbol): void => {
    const mark = { ...options, name };
    if (property === undefined) {
      noteMistakes(optionMistakes(subject, options, DURABLE_RULES), target);
      return Reflect.defineMetadata(DURABLE, mark, target);
    }
    const { constructor } = target;
    noteMistakes(optionMistakes(subject, options, SAGA_RULES), constructor);
    const marks = [...durableSagasOf(constructor), { ...mark, property }];
    Reflect.defineMetadata(DURABLE_SAGAS, marks, constructor);
  };
}

export function durableSagasOf(sagaClass: object): readonly DurableSagaMark[] {
  return (Reflect.getMetadata(DURABLE_SAGAS, sagaClass) ?? []) as DurableSagaMark[];
}

/** The event classes given to a class's `@EventsHandler`. */
export function handledEventsOf(handler: object): readonly EventClass[] {
  const events = eventClassesOf(handler.constructor);
  if (!events?.length) {
    const isSaga = sagaPropertiesOf(handler.constructor).length > 0;
    const hint = isSaga ? ' For a saga, put @Durable on the property, beside @Saga().' : '';
    throw new Error(`${handler.constructor.name} also needs @EventsHandler(SomeEvent).${hint}`);
  }
  return events;
}
