import { AsyncContext } from '@nestjs/cqrs';
import { messageOf, UnknownEventType } from '../kernel/failures.js';
import { invalid } from '../kernel/refusals.js';
import {
  assertTagsAreImpersonal,
  type PersonalField,
  personalFieldsOf,
  withFallbacks,
} from './personal-fields.js';
import { personalOf } from './personal.decorator.js';
import { deepFreeze } from './deep-freeze.js';
import { withDefaults } from './defaults.decorator.js';
import { attachRecord, type EventRecord, hasRecord, type StoredEvent } from './event-record.js';
import { checkEventRules } from './event-rules.js';
import { type EventData, type EventType, eventTypeNamed, eventTypeOf } from './event-types.js';
import { fieldsToJson, fromJson, reviveInto } from './json-codec.js';
import { LIMITS } from './limits.js';
import { checkTag, tagOf } from './tags.js';
import { checkFields } from './upcasters.js';

export interface EncodedEvent extends Pick<StoredEvent, 'type' | 'version' | 'tags' | 'data'> {
  /** The fields of `data` that are still in the clear, and must not be stored so. */
  readonly personal: readonly PersonalField[] | undefined;
}

export function encodeEvent(given: object, extraTags: readonly string[] = []): EncodedEvent {
  const type = eventTypeOf((given as object | null)?.constructor);
  const event = withDefaults(given);
  checkEventRules(event, type.eventClass);
  const { serializer, name } = type;
  const data = fieldsToJson(
    serializer ? checkFields(serializer.serialize(event), 'The serializer', name) : event,
  );
  // Handlers get the copy that is decoded from this data, and Nest looks for the request on it.
  AsyncContext.merge(event, data);
  const personal = personalFieldsOf(event, data, type.serializer);
  if (personal) assertTagsAreImpersonal(event, type);
  return {
    type: type.name,
    version: type.version,
    tags: tagsOf(event, type, type.tags, extraTags),
    data,
    personal,
  };
}

/** The record as folds see it: with the fallback in each personal field. */
export function impersonal(record: EventRecord): EventRecord {
  const { event } = record;
  if (personalOf(event.constructor).length === 0) return record;
  const { serializer } = eventTypeOf(event.constructor);
  const data = fieldsToJson(serializer ? serializer.serialize(event) : event);
  const masked = withFallbacks(data, personalFieldsOf(event, data, serializer));
  return decodeEvent({ ...record, data: masked });
}

function tagsOf(
  event: object,
  type: EventType,
  sources: EventType['tags'],
  extraTags: readonly string[],
): string[] {
  const tags = new Set<string>();
  const add = (tag: string): void => {
    if (tags.add(tag).size > LIMITS.tagsPerEvent) {
      throw invalid('tags', `of event "${type.name}" are more than ${LIMITS.tagsPerEvent}`);
    }
  };
  for (const [name, read] of sources) {
    const source = read(event);
    for (const value of Array.isArray(source) ? (source as unknown[]) : [source]) {
      if (value !== null && value !== undefined) add(tagOf(name, value));
    }
  }
  for (const tag of extraTags) add(checkTag(tag));
  return [...tags];
}

/** Gives a frozen instance of today's class, whatever name and version the event was stored with. */
export function decodeEvent(stored: StoredEvent): EventRecord {
  const type = eventTypeNamed(stored.type);
  if (!type) throw new UnknownEventType(stored.type, stored.position);
  const event = withDefaults(instanceOf(type, stored));
  const header: EventRecord = {
    position: stored.position,
    id: stored.id,
    type: type.name,
    version: type.version,
    tags: Object.freeze(type.lateTags.length > 0 ? withLateTags(stored, type, event) : stored.tags),
    event,
    metadata: Object.freeze(stored.metadata),
    recordedAt: stored.recordedAt,
    occurredAt: stored.occurredAt,
  };
  const { tenant } = stored;
  const record = Object.freeze(tenant === undefined ? header : Object.assign(header, { tenant }));
  attachRecord(record);
  AsyncContext.merge(stored.data, event);
  deepFreeze(record.event);
  return record;
}

/** The tags that the event would be stored with today, whether or not they are indexed yet. */
function withLateTags(stored: StoredEvent, type: EventType, event: object): readonly string[] {
  const lacking = type.lateTags.filter(
    ([name]) => !stored.tags.some((tag) => tag.startsWith(`${name}:`)),
  );
  if (lacking.length === 0) return stored.tags;
  try {
    return [...stored.tags, ...tagsOf(event, type, lacking, [])];
  } catch (cause) {
    throw new Error(
      `A late tag of event "${stored.type}" at position ${stored.position} cannot be made: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function instanceOf(type: EventType, stored: StoredEvent): object {
  const blank = Object.create(type.eventClass.prototype as object) as object;
  if (stored.version === type.version && !type.serializer) {
    return reviveInto(blank, stored.data) as object;
  }
  let data = fromJson(stored.data) as EventData;
  for (let version = stored.version; version !== type.version; version++) {
    const upcast = version < type.version ? type.upcasters[version] : undefined;
    if (!upcast) {
      throw new Error(
        `Event "${stored.type}" at position ${stored.position} has version ${stored.version}, but this release knows it only up to version ${type.version}. Run the newer release.`,
      );
    }
    data = checkFields(upcast(data), 'An upcaster', type.name);
  }
  if (!type.serializer) return Object.assign(blank, data);
  const made = checkFields(type.serializer.deserialize(data), 'The serializer', type.name);
  if (hasRecord(made))
    throw new Error(`The serializer of "${type.name}" must make a new event each time.`);
  return made;
}
