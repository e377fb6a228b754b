import { noteMistakes } from '../kernel/mistakes.js';
import {
  ANY,
  assertParentheses,
  having,
  isSynchronous,
  NAMES,
  OBJECT,
  optionMistakes,
  rule,
  type Rules,
} from '../kernel/option-rules.js';
import type { EventClass } from './event-record.js';
import {
  declareEventType,
  type EventData,
  type EventSerializer,
  type EventType,
  isEventClass,
} from './event-types.js';
import { declareLateTags } from './late-tags.js';
import { checkTagName, type TagValue } from './tags.js';
import { idleUpcasters, UPCASTERS } from './upcasters.js';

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

const TAGS = rule(
  "an object such as { order: 'orderId' }, with a field's name or a function that is not async for each tag",
  (tags) =>
    OBJECT.accepts(tags) &&
    Object.values(tags as object).every((one) => typeof one === 'string' || isSynchronous(one)),
);
const RULES: Rules<DomainEventOptions<object>> = {
  tags: TAGS,
  lateTags: TAGS,
  version: ANY,
  formerNames: NAMES,
  upcasters: UPCASTERS,
  serializer: having('serialize', 'deserialize'),
};

/**
 * Declares an event. The name is what is stored, so the class can be renamed freely.
 *
 * Fields that JSON lacks are stored as an object with one key: `$date`, `$bigint`, `$number` (NaN
 * and the infinities), `$set`, `$map`, `$bytes` (base64, read back as a `Buffer`) or `$undefined`
 * (in a list). A field that is `undefined` is left out, and -0 becomes 0. A key of your own that
 * starts with `$` is stored with a second `$`.
 */
export function DomainEvent<Event extends object>(
  name: string,
  options: DomainEventOptions<Event> = {},
): (eventClass: EventClass<Event>) => void {
  assertParentheses('DomainEvent', name);
  const subject = `@DomainEvent('${name}')`;
  if (Array.isArray(options.tags) && options.tags.length > 0) {
    throw new TypeError(`The option "tags" of ${subject} must be ${TAGS.expected}.`);
  }
  const { version = 1, formerNames = [], upcasters = {}, serializer } = options;
  const names = [name, ...formerNames];
  names.forEach(checkEventName);
  checkUpcasters(name, version, upcasters);
  const lateNames = Object.keys(options.lateTags ?? {});
  const twice = lateNames.find((tag) => options.tags && Object.hasOwn(options.tags, tag));
  if (twice) throw new Error(`Event "${name}" has "${twice}" in both tags and lateTags.`);
  const lateTags = tagReaders(options.lateTags);
  const tags = [...tagReaders(options.tags), ...lateTags];
  noteMistakes(optionMistakes(subject, options, RULES));
  noteMistakes(idleUpcasters(subject, version, upcasters));
  return (eventClass) => {
    if (isEventClass(eventClass)) {
      noteMistakes([`${eventClass.name} has @DomainEvent twice. List older names in formerNames.`]);
    }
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
  if (typeof name !== 'string' || !/^[A-Za-z][\w.:/-]{0,199}$/.test(name)) {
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
