import type { EventClass, EventRecord } from '../events/event-record.js';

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
  /** Default: the module's `consumers.maxAttempts`. */
  readonly maxAttempts?: number;
  /** After this long, an attempt counts as failed. Default: 60,000. */
  readonly timeoutMs?: number;
}

export interface DurableMark extends DurableOptions {
  readonly name: string;
}

export interface DurableSagaMark extends DurableMark {
  readonly property: string | symbol;
}

export const INLINE = Symbol('rollbook.inline');
export const DURABLE = Symbol('rollbook.durable');
export const DURABLE_SAGAS = Symbol('rollbook.durable-sagas');

/** Runs an `@EventsHandler` in the writer's transaction. If it throws, nothing is stored. */
export function Inline(options: InlineOptions = {}): ClassDecorator {
  return (handlerClass) => Reflect.defineMetadata(INLINE, options, handlerClass);
}

/**
 * Runs an `@EventsHandler` class or a `@Saga` property in the background, in order, from a
 * checkpoint. A handler gets each event at least once; a saga's commands take effect exactly once.
 */
export function Durable(
  name: string,
  options: DurableOptions = {},
): ClassDecorator & PropertyDecorator {
  return (target: object, property?: string | symbol): void => {
    const mark = { ...options, name };
    if (property === undefined) return Reflect.defineMetadata(DURABLE, mark, target);
    const { constructor } = target;
    const marks = [...durableSagasOf(constructor), { ...mark, property }];
    Reflect.defineMetadata(DURABLE_SAGAS, marks, constructor);
  };
}

export function durableSagasOf(sagaClass: object): readonly DurableSagaMark[] {
  return (Reflect.getMetadata(DURABLE_SAGAS, sagaClass) ?? []) as DurableSagaMark[];
}

/** The properties of a class that carry `@Saga`. */
export function sagaPropertiesOf(sagaClass: object): readonly (string | symbol)[] {
  // @nestjs/cqrs does not export the key.
  return (Reflect.getMetadata('__saga__', sagaClass) ?? []) as string[];
}

/** The event classes given to a class's `@EventsHandler`. */
export function handledEventsOf(handler: object): readonly EventClass[] {
  // @nestjs/cqrs does not export the key.
  const events = Reflect.getMetadata('__eventsHandler__', handler.constructor) as
    EventClass[] | undefined;
  if (!events?.length) {
    const isSaga = sagaPropertiesOf(handler.constructor).length > 0;
    const hint = isSaga ? ' For a saga, put @Durable on the property, beside @Saga().' : '';
    throw new Error(`${handler.constructor.name} also needs @EventsHandler(SomeEvent).${hint}`);
  }
  return events;
}
