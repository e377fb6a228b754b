import { noteMistakes } from '../kernel/mistakes.js';
import type { EventClass, EventOf } from './event-record.js';
import { eventTypeNamed, eventTypeOf, nearestOf } from './event-types.js';

interface OnMethod {
  readonly key: string | symbol;
  /** None means every event. */
  readonly events: readonly EventClass[];
}

const methodsByPrototype = new WeakMap<object, OnMethod[]>();

/** Marks a method as the one that applies these events; with no argument, every event. */
export function On<const Classes extends readonly EventClass[]>(
  ...events: Classes
): <
  Method extends (
    event: Classes extends readonly [] ? object : EventOf<Classes>,
    context: never,
  ) => unknown,
>(
  prototype: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void {
  events.forEach(eventTypeOf);
  return (prototype, key) => {
    if (typeof prototype === 'function') {
      noteMistakes([`@On has no effect on ${prototype.name}.${String(key)}. Remove "static".`]);
    }
    methodsByPrototype.set(prototype, [
      ...(methodsByPrototype.get(prototype) ?? []),
      { key, events },
    ]);
  };
}

/** The `@On` methods of a class and its ancestors, in the order in which they are written. */
export class OnMethods {
  /** The classes of the events that they apply. None means every event. */
  readonly events: readonly EventClass[];
  private readonly methods: OnMethod[] = [];
  private readonly byType = new Map<string, (string | symbol)[]>();

  constructor(prototype: object) {
    for (let own: object | null = prototype; own; own = Reflect.getPrototypeOf(own)) {
      this.methods.unshift(...(methodsByPrototype.get(own) ?? []));
    }
    const takesAll = this.methods.some(({ events }) => events.length === 0);
    this.events = takesAll ? [] : [...new Set(this.methods.flatMap(({ events }) => events))];
  }

  get isEmpty(): boolean {
    return this.methods.length === 0;
  }

  /** The keys of the methods for an event with this declared name: those of its nearest class that has any. */
  keysFor(type: string): readonly (string | symbol)[] {
    let keys = this.byType.get(type);
    if (!keys) {
      const eventClass = eventTypeNamed(type)?.eventClass;
      const named = this.methods.flatMap(({ events }) => events);
      const nearest = eventClass && nearestOf(named, eventClass);
      const matching = this.methods.filter(
        ({ events }) => events.length === 0 || (nearest && events.includes(nearest)),
      );
      keys = [...new Set(matching.map(({ key }) => key))];
      this.byType.set(type, keys);
    }
    return keys;
  }
}
