import { type FieldError, invalid, InvalidInput } from '../../kernel/refusals.js';
import type { EventRecord, JsonValue } from '../../events/event-record.js';
import { plainJson } from '../../events/plain-json.js';
import { checkStorable } from '../../events/storable-text.js';
import { TRACEPARENT, traceparentNow } from '../../kernel/spans.js';

/**
 * An event in the JSON format of CloudEvents 1.0.
 *
 * From a relay, `id` and `type` are the event's id and declared name, and `time` is its
 * `occurredAt` or else its `recordedAt`. `data` has its fields in today's version, which is
 * `dataversion`, with dates and bigints as text. `sequence` is its position, padded to 16 digits.
 * `correlationid`, `causationid`, `tenant` and `traceparent` are there if the event has them.
 */
export interface CloudEvent {
  readonly specversion: '1.0';
  /** With `source`, it identifies the event: a repeat has the same pair. */
  readonly id: string;
  readonly source: string;
  readonly type: string;
  readonly time?: string;
  readonly datacontenttype?: string;
  readonly data?: JsonValue;
  readonly [extension: string]: JsonValue | undefined;
}

/** Two of them must fit a B-tree entry (2,704 bytes) at three bytes a character. */
const MAX_LENGTH = 400;

export function cloudEventOf(record: EventRecord, source: string): CloudEvent {
  const { id, type, version, position, metadata, occurredAt, recordedAt } = record;
  const extensions = {
    tenant: record.tenant,
    correlationid: metadata.correlationId,
    causationid: metadata.causationId,
    traceparent: traceparentNow() ?? metadata[TRACEPARENT],
  };
  return {
    specversion: '1.0',
    id,
    source,
    type,
    time: (occurredAt ?? recordedAt).toISOString(),
    datacontenttype: 'application/json',
    data: plainJson(record.event),
    dataversion: version,
    // Padded, since a sequence is compared as text.
    sequence: String(position).padStart(16, '0'),
    ...Object.fromEntries(Object.entries(extensions).filter(([, one]) => typeof one === 'string')),
  };
}

export function checkCloudEvent(candidate: unknown): CloudEvent {
  if (typeof candidate !== 'object' || candidate === null) {
    throw invalid('event', 'must be a CloudEvent in JSON');
  }
  const event = candidate as Record<string, unknown>;
  const errors: FieldError[] = [];
  if (event.specversion !== '1.0') errors.push({ field: 'specversion', message: 'must be "1.0"' });
  for (const field of ['id', 'source', 'type']) {
    const value = event[field];
    if (typeof value === 'string' && value.length > 0 && value.length <= MAX_LENGTH) {
      checkStorable(value, field);
    } else {
      errors.push({ field, message: `must be text of 1 to ${MAX_LENGTH} characters` });
    }
  }
  if (errors.length > 0) throw new InvalidInput(errors);
  return candidate as CloudEvent;
}
