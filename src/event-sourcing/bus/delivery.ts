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

export const INLINE = Symbol('rollbook.inline');
export const DURABLE = Symbol('rollbook.durable');

/** Runs an `@EventsHandler` in the writer's transaction. If it throws, nothing is stored. */
export function Inline(options: InlineOptions = {}): ClassDecorator {
  return (handlerClass) => Reflect.defineMetadata(INLINE, options, handlerClass);
}

/** Runs an `@EventsHandler` in the background, at least once and in order, from a checkpoint. */
export function Durable(name: string, options: DurableOptions = {}): ClassDecorator {
  return (handlerClass) => Reflect.defineMetadata(DURABLE, { ...options, name }, handlerClass);
}

/** The event classes given to a class's `@EventsHandler`. */
export function handledEventsOf(handler: object): readonly EventClass[] {
  // @nestjs/cqrs does not export the key.
  const events = Reflect.getMetadata('__eventsHandler__', handler.constructor) as
    EventClass[] | undefined;
  if (!events?.length) {
    throw new Error(`${handler.constructor.name} also needs @EventsHandler(SomeEvent).`);
  }
  return events;
}
