import { DomainError } from '../../kernel/refusals.js';
import { type EventQuery, matches } from '../../events/event-query.js';
import type { EventClass, EventRecord } from '../../events/event-record.js';
import { eventTypeOf } from '../../events/event-types.js';
import { checkTagName, tagOf, type TagValue } from '../../events/tags.js';
import { classStartedBy, declareFamily, familyOf, historyEventsOf } from './aggregate-families.js';
import { CHECK_RECORD, criteriaOfModel, progressOf } from './model-progress.js';
import { Model } from './model.js';

/** A model of one thing. Its history is the events that have its tag and that it applies. */
export abstract class Aggregate<Id extends TagValue = string> extends Model {
  constructor(readonly id: Id) {
    super();
  }

  /** How many events its history has, unsaved ones included. 0 means that it does not exist yet. */
  get version(): number {
    return progressOf(this).count;
  }

  query(): EventQuery {
    return aggregateQuery(this.constructor as AggregateClass, this.id);
  }

  /** @internal Refuses an event that the next load would not see, or would see in another class. */
  [CHECK_RECORD](record: EventRecord): void {
    const type = this.constructor as AggregateClass;
    const subject = `${type.name} records ${record.event.constructor.name}`;
    const tag = tagOf(familyOf(type).tag, this.id);
    if (!record.tags.includes(tag)) {
      throw new Error(`${subject}, which lacks the tag "${tag}". Declare it in @DomainEvent.`);
    }
    if (!matches(criteriaOfModel(this), record)) {
      throw new Error(
        `${subject}, which no @On method applies. Add one, or list it in @AggregateOf({ events }).`,
      );
    }
    if (this.version === 0 && classStartedBy(type, record.event) !== type) {
      throw new Error(`${subject} first, but by @Subtype that event does not start this class.`);
    }
  }
}

/** An aggregate's class. Its constructor takes the id alone. */
export type AggregateClass<Instance extends Aggregate<TagValue> = Aggregate<TagValue>> =
  abstract new (id: never) => Instance;

/** Options of `@AggregateOf`. */
export interface AggregateOptions {
  /** The name of the tag whose value is the id. */
  readonly tag: string;
  /** Events that belong to its history although no `@On` method applies them. */
  readonly events?: readonly EventClass[];
}

/** Declares an aggregate. */
export function AggregateOf({
  tag,
  events = [],
}: AggregateOptions): (type: AggregateClass) => void {
  checkTagName(tag);
  events.forEach(eventTypeOf);
  return (root) => declareFamily({ root, tag, events: [...events], subtypes: [] });
}

/** An aggregate whose first event is this one, and passes `when`, is loaded as this subclass. */
export function Subtype<Event extends object>(
  first: EventClass<Event>,
  when: (event: Event) => boolean = () => true,
): (type: AggregateClass) => void {
  eventTypeOf(first);
  return (type) => {
    const family = familyOf(type);
    const startsWith = (event: object): boolean =>
      event.constructor === first && when(event as Event);
    family.subtypes.push({ type, startsWith });
    family.events.push(first);
  };
}

/** No aggregate of this class has this id. Its code is the tag's name and `_not_found`. */
export class AggregateNotFound extends DomainError {
  constructor(type: AggregateClass, id: TagValue) {
    const { tag } = familyOf(type);
    const code = `${tag.replaceAll(/(?<=[a-z])(?=[A-Z])|\W/g, '_').toLowerCase()}_not_found`;
    super(code, `There is no ${tag} "${id.toString()}".`, { kind: 'not_found' });
  }
}

export function aggregateQuery(type: AggregateClass, id: TagValue): EventQuery {
  return [{ types: historyEventsOf(type), tags: [tagOf(familyOf(type).tag, id)] }];
}

/** A blank aggregate; given its first event, of the subtype which that starts, if it is a `type`. */
export function blankAggregate<Instance extends Aggregate<TagValue>>(
  type: AggregateClass<Instance>,
  id: Instance['id'],
  first?: object,
): Instance | undefined {
  const chosen = first ? classStartedBy(type, first) : type;
  return chosen && new (chosen as unknown as new (id: TagValue) => Instance)(id);
}
