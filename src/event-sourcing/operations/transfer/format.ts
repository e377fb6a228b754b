import { isUUID } from 'class-validator';
import { DomainError } from '../../kernel/refusals.js';
import type { Metadata, StoredEvent } from '../../events/event-record.js';
import { checkMetadata } from '../../events/metadata.js';
import { checkStorable } from '../../events/storable-text.js';
import { checkTag } from '../../events/tags.js';

export const FORMAT = 'rollbook-export';
export const FORMAT_VERSION = 1;

/** What an export holds. */
export interface TransferSummary {
  readonly events: number;
  /** Of the tables that travel with the log. */
  readonly rows: number;
}

export type Fields = Record<string, unknown>;

export function invalidExport(reason: string): DomainError {
  return new DomainError('invalid_export', `${reason} Nothing was imported.`, { kind: 'invalid' });
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function checkHeader({ format, version }: Fields): void {
  if (format !== FORMAT) throw new Error('it is not the header that "events export" writes');
  if (version !== FORMAT_VERSION) {
    throw new Error(
      `it has format version ${JSON.stringify(version)}, and this release reads ${FORMAT_VERSION}`,
    );
  }
}

/** The event of a line, which must be the one at `position`. */
export function eventOf(fields: Fields, position: number): StoredEvent {
  const { id, type, version, tags, data, metadata, recordedAt, occurredAt } = fields;
  if (fields.position !== position) throw new Error(`the event at position ${position} is missing`);
  if (typeof id !== 'string' || !isUUID(id, 'loose')) throw new Error('id is not a UUID');
  if (typeof type !== 'string' || type === '') throw new Error('type is not a name');
  if (!Number.isSafeInteger(version)) throw new Error('version is not an integer');
  if (!Array.isArray(tags)) throw new Error('tags is not a list');
  if (!isObject(data) || !isObject(metadata)) throw new Error('data or metadata is not an object');
  return {
    ...{ position, id, version: version as number, data: data as StoredEvent['data'] },
    type: checkStorable(type, 'type'),
    tags: (tags as string[]).map(checkTag),
    metadata: checkMetadata(metadata as Metadata),
    recordedAt: timeOf(recordedAt, 'recordedAt'),
    occurredAt: occurredAt === undefined ? undefined : timeOf(occurredAt, 'occurredAt'),
  };
}

function timeOf(value: unknown, field: string): Date {
  const time = new Date(typeof value === 'string' ? value : NaN);
  if (Number.isNaN(time.getTime())) throw new Error(`${field} is not a time`);
  return time;
}
