import type { EventClass } from './event-record.js';

/** The fields of an event, as an upcaster or a serializer sees them. */
export type EventData = Record<string, unknown>;

/** Replaces automatic serialisation for one event class. */
export interface EventSerializer<Event extends object = object> {
  serialize(event: Event): EventData;
  deserialize(data: EventData): Event;
}

export interface EventType {
  readonly name: string;
  /** The declared name, then the former ones. */
  readonly names: readonly string[];
  readonly version: number;
  readonly eventClass: EventClass;
  readonly tags: readonly (readonly [name: string, read: (event: object) => unknown])[];
  /** Those of `tags` that older events were stored without. */
  readonly lateTags: EventType['tags'];
  readonly upcasters: Readonly<Record<number, (data: EventData) => EventData>>;
  readonly serializer: EventSerializer | undefined;
}

const byClass = new Map<unknown, EventType>();
const byName = new Map<string, EventType>();
/** For each class, the declared types that are it or extend it. */
const subtypes = new Map<unknown, EventType[]>();
const clashes: string[] = [];

export function declareEventType(type: EventType): void {
  byClass.set(type.eventClass, type);
  for (const ancestor of lineageOf(type.eventClass)) {
    subtypes.set(ancestor, [...(subtypes.get(ancestor) ?? []), type]);
  }
  for (const name of type.names) {
    const rival = byName.get(name);
    if (rival) {
      clashes.push(
        `${rival.eventClass.name} and ${type.eventClass.name} both declare the event name "${name}".`,
      );
    } else {
      byName.set(name, type);
    }
  }
}

export function assertEventNamesAreUnique(): void {
  if (clashes.length > 0) throw new Error(`${clashes.join(' ')} Give each class its own name.`);
}

export function isEventClass(candidate: unknown): boolean {
  return byClass.has(candidate);
}

export function eventTypeOf(eventClass: unknown): EventType {
  const type = byClass.get(eventClass);
  if (type) return type;
  const name = typeof eventClass === 'function' ? eventClass.name : String(eventClass);
  throw new TypeError(
    `${name} is not an event class. Mark it with @DomainEvent('some.name'), and check for an import cycle.`,
  );
}

/** Finds a type by its declared name or a former one. */
export function eventTypeNamed(name: string): EventType | undefined {
  return byName.get(name);
}

export function allEventTypes(): EventType[] {
  return [...byClass.values()];
}

/** It grows with each declaration, so it tells whether something derived from them is out of date. */
export function eventTypeCount(): number {
  return byClass.size;
}

/** The declared types that are this class or extend it. The class itself need not be declared. */
export function subtypesOf(eventClass: unknown): readonly EventType[] {
  return subtypes.get(eventClass) ?? [];
}

/** The types of these event classes and of their declared subclasses, each once. */
export function typesUnder(eventClasses: readonly EventClass[]): EventType[] {
  return [...new Set(eventClasses.flatMap((one) => [eventTypeOf(one), ...subtypesOf(one)]))];
}

/** Of the candidates, the class itself or else its nearest ancestor. */
export function nearestOf(
  candidates: readonly EventClass[],
  eventClass: EventClass,
): EventClass | undefined {
  return lineageOf(eventClass).find((ancestor) => candidates.includes(ancestor));
}

function lineageOf(eventClass: EventClass): EventClass[] {
  const parent = Reflect.getPrototypeOf(eventClass) as EventClass | null;
  return parent?.prototype ? [eventClass, ...lineageOf(parent)] : [eventClass];
}
