import type { EventClass } from './event-record.js';
import {
  declareEventType,
  type EventData,
  type EventSerializer,
  type EventType,
} from './event-types.js';
import { declareLateTags } from './late-tags.js';
import { checkTagName, type TagValue } from './tags.js';

/** Where a tag's value comes from: a field, a list field or a function. Null and undefined give no tag. */
export type TagSource<Event> =
  (keyof Event & string) | ((event: Event) => TagValue | readonly TagValue[] | null | undefined);

/** Options of `@DomainEvent`. */
export interface DomainEventOptions<Event extends object> {
  /** `{ course: 'courseId' }` gives the tag `course:maths`. */
  readonly tags?: Readonly<Record<string, TagSource<Event>>>;
  /** Tags that older events of this class were stored without. `tags index` indexes those. */
  readonly lateTags?: Readonly<Record<string, TagSource<Event>>>;
  /** The schema version that new events are stored with. Default: 1. */
  readonly version?: number;
  /** Names under which events of this class were stored before. */
  readonly formerNames?: readonly string[];
  /** For each older version, a function that gives the fields of the next. */
  readonly upcasters?: Readonly<Record<number, (data: EventData) => EventData>>;
  readonly serializer?: EventSerializer<Event>;
}

/** Declares an event. The name is what is stored, so the class can be renamed freely. */
export function DomainEvent<Event extends object>(
  name: string,
  options: DomainEventOptions<Event> = {},
): (eventClass: EventClass<Event>) => void {
  const { version = 1, formerNames = [], upcasters = {}, serializer } = options;
  const names = [name, ...formerNames];
  names.forEach(checkEventName);
  checkUpcasters(name, version, upcasters);
  const lateNames = Object.keys(options.lateTags ?? {});
  const twice = lateNames.find((tag) => options.tags && Object.hasOwn(options.tags, tag));
  if (twice) throw new Error(`Event "${name}" has "${twice}" in both tags and lateTags.`);
  const lateTags = tagReaders(options.lateTags);
  const tags = [...tagReaders(options.tags), ...lateTags];
  return (eventClass) => {
    declareEventType({ name, names, version, eventClass, tags, lateTags, upcasters, serializer });
    declareLateTags(names, lateNames);
  };
}

function tagReaders<Event>(
  sources: Readonly<Record<string, TagSource<Event>>> = {},
): EventType['tags'] {
  return Object.entries(sources).map(([tag, source]) => {
    checkTagName(tag);
    const read = typeof source === 'function' ? source : (event: Event): unknown => event[source];
    return [tag, read as (event: object) => unknown] as const;
  });
}

function checkEventName(name: string): void {
  if (!/^[A-Za-z][\w.:/-]{0,199}$/.test(name)) {
    throw new Error(
      `The event name "${name}" must start with a letter and hold up to 200 letters, digits and ". : / - _".`,
    );
  }
}

function checkUpcasters(name: string, version: number, upcasters: object): void {
  if (!Number.isInteger(version) || version < 1) {
    throw new Error(`The version of event "${name}" must be a positive integer.`);
  }
  for (let older = 1; older < version; older++) {
    if (!(older in upcasters)) {
      throw new Error(
        `Event "${name}" is at version ${version}, so it needs an upcaster from version ${older}.`,
      );
    }
  }
}
