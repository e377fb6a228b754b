import type { Metadata } from '../kernel/message-context.js';

export type { Metadata };

/** Anything that JSON can hold. */
export type JsonValue = string | number | boolean | null | JsonValue[] | JsonObject;

/** A JSON object. */
export interface JsonObject {
  [key: string]: JsonValue;
}

/** What the log knows about an event, beside its content. */
export interface EventHeader {
  /** The place in the log: 1, 2, 3 and so on, with no gaps. */
  readonly position: number;
  readonly id: string;
  /** The declared name. */
  readonly type: string;
  /** The schema version of the content. */
  readonly version: number;
  readonly tags: readonly string[];
  readonly metadata: Metadata;
  readonly recordedAt: Date;
  /** When it happened, if that was given. */
  readonly occurredAt?: Date;
  /** With `tenancy: true`, whose event it is. */
  readonly tenant?: string;
}

/** An event exactly as it is stored. Reading one needs no class. */
export interface StoredEvent extends EventHeader {
  readonly data: JsonObject;
}

/** An event of the log as an instance of its class, under today's name and version. */
export interface EventRecord<Event extends object = object> extends EventHeader {
  readonly event: Event;
}

/** A class marked with `@DomainEvent`. */
export type EventClass<Event extends object = object> = abstract new (...args: never[]) => Event;

/** The instances of one event class, or of any in a list. */
export type EventOf<Classes> = Classes extends readonly (infer Class)[]
  ? EventOf<Class>
  : Classes extends EventClass<infer Event>
    ? Event
    : never;

/** Its constructor gives back its argument, so a subclass puts its private field on that object. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/** Invisible like a WeakMap entry, at a fraction of the cost for the garbage collector. */
class RecordSlot extends Existing {
  readonly #record: EventRecord;

  constructor(record: EventRecord) {
    super(record.event);
    this.#record = record;
  }

  static of(event: object): EventRecord | undefined {
    return #record in event ? event.#record : undefined;
  }
}

/** Call it before the event is frozen. */
export function attachRecord(record: EventRecord): void {
  new RecordSlot(record);
}

export function hasRecord(event: object): boolean {
  return RecordSlot.of(event) !== undefined;
}

/** The record of an event that was read from the log or published after its commit. */
export function recordOf<Event extends object>(event: Event): EventRecord<Event> {
  const record = RecordSlot.of(event);
  if (!record) {
    throw new Error(
      `This ${event.constructor.name} has no record, because it did not come from the log. Use the instance that a handler or a read was given.`,
    );
  }
  return record as EventRecord<Event>;
}
