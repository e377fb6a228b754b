import type { Readable } from 'node:stream';
import { isUUID } from 'class-validator';
import { checkTenant, TENANT_KEY } from '../kernel/tenancy.js';
import { type Fields, isObject } from '../store/exports/format.js';
import { type ExportLine, readExport } from '../store/exports/read-export.js';

// A tenant's export is JSON Lines: a header, the subjects' keys, the events, the rows of other
// tables, and a trailer with a checksum. Positions mean nothing in another store, so whatever refers
// to an event does so by its id.

export const TENANT_FORMAT = { format: 'rollbook-tenant-export', version: 1 };
/** Not wrapped, since the target has a master key of its own. */
export const KEYS = 'subject_keys';
export const PARKED = 'parked_events';

/** How far a durable consumer had come with the tenant's events. */
export interface ExportedConsumer {
  readonly id: string;
  /** The id of the last event that it had handled or parked. */
  readonly handled: string | null;
  /** Whether it is part of the release, and had events left. */
  readonly isPending: boolean;
}

export interface TenantHeader {
  readonly tenant: string;
  readonly events: number;
  readonly consumers: readonly ExportedConsumer[];
}

/** What an export of a tenant holds. */
export interface TenantTransfer {
  readonly tenant: string;
  readonly events: number;
  /** Of the tables that travel with the events. */
  readonly rows: number;
}

function isConsumer(one: unknown): boolean {
  return (
    isObject(one) &&
    typeof one.id === 'string' &&
    (one.handled === null || isUUID(one.handled, 'loose'))
  );
}

function headerOf({ format, version, tenant, events, consumers }: Fields): TenantHeader {
  if (format !== TENANT_FORMAT.format)
    throw new Error('it is not the header that "tenants export" writes');
  if (version !== TENANT_FORMAT.version) {
    throw new Error(
      `it has format version ${JSON.stringify(version)}, and this release reads ${TENANT_FORMAT.version}`,
    );
  }
  if (!Array.isArray(consumers) || !consumers.every(isConsumer))
    throw new Error('consumers is not a list of them');
  return {
    tenant: checkTenant(tenant),
    events: Number(events),
    consumers: consumers as ExportedConsumer[],
  };
}

/** The checked lines of a tenant's export. It ends without an error only if the export is whole. */
export function readTenantExport(source: Readable): AsyncIterable<ExportLine<TenantHeader>> {
  return readExport(source, headerOf, ({ metadata }, _before, { tenant }) => {
    if (metadata[TENANT_KEY] !== tenant) throw new Error("it is another tenant's event");
  });
}
