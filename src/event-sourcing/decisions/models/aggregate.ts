import { noteTagUse } from '../../events/possible-tags.js';
import { noteMistakes } from '../../kernel/mistakes.js';
import {
  ANY,
  assertParentheses,
  isSynchronous,
  optionMistakes,
  type Rules,
} from '../../kernel/option-rules.js';
import { DomainError } from '../../kernel/refusals.js';
import { type EventQuery, matches } from '../../events/event-query.js';
import type { EventClass, EventRecord } from '../../events/event-record.js';
import { eventTypeOf } from '../../events/event-types.js';
import { checkTagName, tagOf, type TagValue } from '../../events/tags.js';
import { classStartedBy, declareFamily, familyOf, historyEventsOf } from './aggregate-families.js';
import { CHECK_RECORD, criteriaOfModel, onMethodsOf, progressOf } from './model-progress.js';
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

const RULES: Rules<AggregateOptions> = { tag: ANY, events: ANY };

/** Declares an aggregate. */
export function AggregateOf(options: AggregateOptions): (type: AggregateClass) => void {
  assertParentheses('AggregateOf', options);
  const { tag, events = [] } = options;
  if (tag === undefined) throw new TypeError("@AggregateOf needs { tag: 'name' }.");
  checkTagName(tag);
  events.forEach(eventTypeOf);
  return (root) => {
    noteMistakes(optionMistakes(`@AggregateOf on ${root.name}`, options, RULES));
    declareFamily({ root, tag, events: [...events], subtypes: [] });
    noteEventsOf(root, events);
  };
}

function noteEventsOf(type: AggregateClass, more: readonly EventClass[]): void {
  const { tag } = familyOf(type);
  for (const eventClass of [...onMethodsOf(type.prototype as object).events, ...more]) {
    noteTagUse({ user: `The aggregate ${type.name}`, tag, eventClass });
  }
}

/**
 * An aggregate whose first event is this one, and passes `when`, is loaded as this subclass.
 * Loading the subclass does not find an aggregate of another kind.
 */
export function Subtype<Event extends object>(
  first: EventClass<Event>,
  when: (event: Event) => boolean = () => true,
): (type: AggregateClass) => void {
  eventTypeOf(first);
  return (type) => {
    const family = familyOf(type);
    if (!isSynchronous(when)) {
      noteMistakes([`The test in @Subtype on ${type.name} must be a function that is not async.`]);
    }
    family.subtypes.push({ type, first, when: when as (event: object) => boolean });
    noteEventsOf(type, [first]);
    family.events.push(first);
  };
}

/** No aggregate of this class has this id. Its code is the tag's name and `_not_found`. */
export class AggregateNotFound extends DomainError {
  constructor(type: AggregateClass, id: TagValue) {
    const { tag } = familyOf(type);
    super(codeOf(tag, 'not_found'), `There is no ${tag} "${id.toString()}".`, {
      kind: 'not_found',
    });
  }
}

export function aggregateExists(type: AggregateClass, id: TagValue): DomainError {
  const { tag } = familyOf(type);
  return new DomainError(codeOf(tag, 'exists'), `The ${tag} "${id.toString()}" already exists.`);
}

function codeOf(tag: string, ending: string): string {
  return `${tag.replaceAll(/(?<=[a-z])(?=[A-Z])|\W/g, '_').toLowerCase()}_${ending}`;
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
