import type { Readable } from 'node:stream';
import { TENANT_KEY } from '../../kernel/tenancy.js';
import type { Fields } from '../../store/exports/format.js';
import { type ExportLine, readExport } from '../../store/exports/read-export.js';

const FORMAT = 'rollbook-export';

export type StoreLine = ExportLine<{ readonly head: number }>;

/** A store with tenants has a version of its own, since a release that knows none would mix them. */
export function headerOf(hasTenancy: boolean, head: number): Fields {
  return { format: FORMAT, version: hasTenancy ? 2 : 1, events: head };
}

/** The checked lines of a whole store's export. */
export function readStoreExport(source: Readable, hasTenancy: boolean): AsyncIterable<StoreLine> {
  const checkHeader = ({ format, version, events }: Fields): { head: number } => {
    if (format !== FORMAT) throw new Error('it is not the header that "events export" writes');
    if (version === headerOf(hasTenancy, 0).version) return { head: Number(events) };
    if (version === 1) {
      throw new Error(
        'its store has no tenants. Import it with tenancy off, and then run "tenants adopt"',
      );
    }
    const reads = version === 2 ? 'which needs tenancy: true' : 'and this release reads 1 and 2';
    throw new Error(`it has format version ${JSON.stringify(version)}, ${reads}`);
  };
  return readExport(source, checkHeader, ({ position, metadata }, before) => {
    // Only the removal of a tenant leaves gaps between positions.
    if (hasTenancy ? position <= before : position !== before + 1) {
      throw new Error(`the event at position ${before + 1} is missing`);
    }
    if (hasTenancy && metadata[TENANT_KEY] === undefined)
      throw new Error('the event has no tenant');
  });
}
