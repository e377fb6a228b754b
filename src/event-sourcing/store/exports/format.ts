import { isUUID } from 'class-validator';
import { DomainError } from '../../kernel/refusals.js';
import { checkTenant, REMOVAL_TYPE, TENANT_KEY } from '../../kernel/tenancy.js';
import type { Metadata, StoredEvent } from '../../events/event-record.js';
import { checkMetadata } from '../../events/metadata.js';
import { checkStorable } from '../../events/storable-text.js';
import { checkTag } from '../../events/tags.js';

/** What an export holds. */
export interface TransferSummary {
  readonly events: number;
  /** Of the tables that travel with the log. */
  readonly rows: number;
}

export type Fields = Record<string, unknown>;

/** SQLSTATE classes: bad data, and a broken constraint. */
export const REFUSED_DATA = /^2[23]\w{3}$/;

export class InvalidExport extends DomainError {
  constructor(
    readonly reason: string,
    outcome: string,
  ) {
    super('invalid_export', `${reason} ${outcome}`, { kind: 'invalid' });
  }
}

export function invalidExport(reason: string): InvalidExport {
  return new InvalidExport(reason, 'Nothing was imported.');
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** In an export, also the events of an adopted tenant name it. */
export function lineOf({ tenant, ...event }: StoredEvent): string {
  const metadata =
    tenant === undefined ? event.metadata : { ...event.metadata, [TENANT_KEY]: tenant };
  return JSON.stringify({ ...event, metadata });
}

export function eventOf(fields: Fields): StoredEvent {
  const { id, type, version, tags, data, metadata, recordedAt, occurredAt } = fields;
  const position = fields.position as number;
  if (!Number.isSafeInteger(position)) throw new Error('position is not an integer');
  if (typeof id !== 'string' || !isUUID(id, 'loose')) throw new Error('id is not a UUID');
  if (typeof type !== 'string' || type === '') throw new Error('type is not a name');
  if (!Number.isSafeInteger(version)) throw new Error('version is not an integer');
  if (!Array.isArray(tags)) throw new Error('tags is not a list');
  if (!isObject(data) || !isObject(metadata)) throw new Error('data or metadata is not an object');
  // The tenant does not count towards the limit of the metadata.
  const { [TENANT_KEY]: tenant, ...own } = metadata;
  if (tenant !== undefined && type !== REMOVAL_TYPE) checkTenant(tenant);
  checkMetadata(own as Metadata);
  return {
    ...{ position, id, version: version as number, data: data as StoredEvent['data'] },
    type: checkStorable(type, 'type'),
    tags: (tags as string[]).map(checkTag),
    metadata: metadata as Metadata,
    recordedAt: timeOf(recordedAt, 'recordedAt'),
    occurredAt: occurredAt === undefined ? undefined : timeOf(occurredAt, 'occurredAt'),
  };
}

function timeOf(value: unknown, field: string): Date {
  const time = new Date(typeof value === 'string' ? value : NaN);
  if (Number.isNaN(time.getTime())) throw new Error(`${field} is not a time`);
  return time;
}
