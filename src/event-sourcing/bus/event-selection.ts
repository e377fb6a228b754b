import { types } from 'node:util';
import { EventsHandler } from '@nestjs/cqrs';
import { eventsHandledBy } from '../database/internals/nest-metadata.js';
import type { EventClass } from '../events/event-record.js';
import { allEventTypes } from '../events/event-types.js';

/** An event class, or a pattern that chooses the declared events whose names it matches. */
export type EventSelector = EventClass | RegExp;

const SELECTORS = Symbol('rollbook.event-selectors');
const EVERY_NAME = /./;

/**
 * Takes the place of `@EventsHandler`, for the declared events that the classes and patterns
 * choose. With no argument, it chooses all of them. It works with `@Inline` and `@Durable` too. A
 * pattern that matches no declared event stops the start-up.
 */
export function HandlesEvents(...selectors: readonly EventSelector[]): ClassDecorator {
  return (handlerClass) => {
    if (!selectors.every((one) => typeof one === 'function' || types.isRegExp(one))) {
      throw new TypeError(
        `@HandlesEvents on ${handlerClass.name} takes event classes and patterns, such as /^invoice\\./. Check for an import cycle too.`,
      );
    }
    // This has Nest find the handler. Its events are chosen at start-up, when all are declared.
    EventsHandler(...(eventsHandledBy(handlerClass) ?? []))(handlerClass);
    Reflect.defineMetadata(
      SELECTORS,
      selectors.length > 0 ? selectors : [EVERY_NAME],
      handlerClass,
    );
  };
}

/** The classes that the selectors choose. `subject` names their owner in an error. */
export function selectEvents(subject: string, selectors: readonly EventSelector[]): EventClass[] {
  return selectors.flatMap((selector) => {
    if (!types.isRegExp(selector)) return selector;
    const chosen = allEventTypes().filter(({ name }) => name.search(selector) >= 0);
    if (chosen.length > 0) return chosen.map(({ eventClass }) => eventClass);
    throw new Error(
      `${subject} chooses its events by ${String(selector)}, which matches the name of no @DomainEvent. Correct the pattern, or import the events.`,
    );
  });
}

/** The classes of a handler's events, by either decorator. Undefined if the class has neither. */
export function eventClassesOf(handlerClass: { name: string }): readonly EventClass[] | undefined {
  const named = eventsHandledBy(handlerClass);
  const selectors = (Reflect.getMetadata(SELECTORS, handlerClass) ?? []) as EventSelector[];
  return named && [...named, ...selectEvents(handlerClass.name, selectors)];
}
