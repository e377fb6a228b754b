import { tenantKey } from '../../kernel/tenancy.js';
import type { IdSource } from '../../kernel/id-source.js';
import { TooLarge } from '../../kernel/refusals.js';
import { decodeEvent, encodeEvent } from '../../events/event-codec.js';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { LIMITS } from '../../events/limits.js';
import { checkMetadata } from '../../events/metadata.js';
import { type PersonalField, withFallbacks } from '../../events/personal-fields.js';
import { type Keys, sealFields } from '../keys/sealed.js';
import { rowTextOf } from '../reads/event-rows.js';
import type { Caller } from './write.js';
import type { WriterExtensions } from './writer-extensions.js';

export interface StampedEvent {
  readonly caller: Caller;
  /** The event as it will read back from storage. */
  readonly record: EventRecord;
  /** Never stored if the event has personal fields, which it holds in the clear. */
  readonly row: string;
  readonly personal?: Unsealed;
}

/** An event that waits for the keys of its personal fields. */
interface Unsealed {
  readonly stored: StoredEvent;
  readonly fields: readonly PersonalField[];
  /** As folds see it. */
  readonly impersonal: EventRecord;
}

/** Makes one write's events ready to insert after `position`, or throws if any cannot be stored. */
export function stampEvents(
  events: readonly object[],
  caller: Caller,
  position: number,
  now: Date,
  ids: IdSource,
  enrichers: WriterExtensions['enrichers'],
): StampedEvent[] {
  if (events.length > LIMITS.eventsPerAppend) {
    throw new TooLarge(
      `One write may hold ${LIMITS.eventsPerAppend} events, not ${events.length}.`,
    );
  }
  let total = 0;
  return events.map((event, index) => {
    let { metadata } = caller;
    const extraTags: string[] = [];
    for (const enrich of enrichers) {
      const more = enrich(event);
      if (more?.tags) extraTags.push(...more.tags);
      if (more?.metadata) metadata = checkMetadata(Object.assign({}, metadata, more.metadata));
    }
    const { type, version, tags, data, personal: fields } = encodeEvent(event, extraTags);
    const stored: StoredEvent = {
      position: position + index + 1,
      id: ids.next(),
      type,
      version,
      tags,
      data,
      metadata,
      recordedAt: new Date(now),
      occurredAt: caller.context.occurredAt && new Date(caller.context.occurredAt),
    };
    if (caller.tenant !== undefined) Object.assign(stored, { tenant: caller.tenant });
    const row = rowTextOf(stored);
    const bytes = Buffer.byteLength(row);
    total += bytes;
    if (bytes > LIMITS.eventBytes) {
      throw new TooLarge(`Event "${type}" has ${bytes} bytes; the limit is ${LIMITS.eventBytes}.`);
    }
    if (total > LIMITS.appendBytes) {
      throw new TooLarge(`One write may hold ${LIMITS.appendBytes} bytes. Split it.`);
    }
    const record = decodeEvent(stored);
    if (!fields) return { caller, record, row };
    const impersonal = decodeEvent({ ...stored, data: withFallbacks(data, fields) });
    return { caller, record, row, personal: { stored, fields, impersonal } };
  });
}

/** The event as it may be stored and shown to inline code. An erased subject's fields are fallbacks. */
export function sealEvent(event: StampedEvent, keys: Keys): Pick<StampedEvent, 'record' | 'row'> {
  if (!event.personal) return event;
  const { stored, fields } = event.personal;
  const row = rowTextOf({ ...stored, data: sealFields(stored.data, fields, keys, stored.tenant) });
  const erased = fields.filter(
    ({ subject }) => keys.get(tenantKey(stored.tenant, subject)) === null,
  );
  if (erased.length === 0) return { record: event.record, row };
  return { record: decodeEvent({ ...stored, data: withFallbacks(stored.data, erased) }), row };
}
