import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { tenantKey } from '../kernel/tenancy.js';
import { invalidExport } from '../store/exports/format.js';
import { KEY_BYTES } from '../store/keys/cipher.js';
import { MasterKeys } from '../store/keys/master-keys.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';
import { KEYS, PARKED } from './export-format.js';
import { TenantTables } from './tenant-tables.js';

/** Stores the lines of a tenant's export that are no events. */
@Injectable()
export class ImportedRows {
  constructor(
    private readonly database: Database,
    private readonly tables: TenantTables,
    private readonly checkpoints: Checkpoints,
    private readonly keys: SubjectKeys,
    private readonly masters: MasterKeys,
  ) {}

  /** All lines are of the table of the first. */
  store(
    tx: Transaction,
    tenant: string,
    first: { table: string; fields: readonly string[] },
    lines: readonly string[],
  ): Promise<void> {
    if (first.table === KEYS) return this.storeKeys(tx, tenant, lines);
    if (first.table === PARKED) return this.storeParked(tx, tenant, lines);
    return this.tables.restore(tx, tenant, first, lines);
  }

  /** A subject that is erased here stays so. */
  private async storeKeys(
    tx: Transaction,
    tenant: string,
    lines: readonly string[],
  ): Promise<void> {
    const rows = lines.map((line) => {
      const { subject, key, erasedAt } = (JSON.parse(line) as { row: Record<string, unknown> }).row;
      const plain = typeof key === 'string' ? Buffer.from(key, 'base64') : null;
      if (
        typeof subject !== 'string' ||
        !subject.startsWith(tenantKey(tenant)) ||
        (plain && plain.length !== KEY_BYTES)
      ) {
        throw invalidExport("A key of personal data is damaged, or another tenant's.");
      }
      return plain ? this.masters.wrap(subject, plain) : { subject, erasedAt };
    });
    await tx.query(
      `INSERT INTO ${this.keys.table} AS kept (subject, key, wrapped_by, erased_at)
       SELECT subject, decode(key, 'base64'), "wrappedBy", "erasedAt"
       FROM json_to_recordset($1) AS (subject text, key text, "wrappedBy" text, "erasedAt" timestamptz)
       ON CONFLICT (subject) DO UPDATE SET key = excluded.key, wrapped_by = excluded.wrapped_by,
         erased_at = excluded.erased_at WHERE kept.erased_at IS NULL`,
      [JSON.stringify(rows)],
    );
  }

  /** Those of a consumer that is gone from the release stay behind. */
  private async storeParked(
    tx: Transaction,
    tenant: string,
    lines: readonly string[],
  ): Promise<void> {
    const { schema } = this.database;
    const consumers = (await this.checkpoints.durables(tx)).map(({ id }) => id);
    await tx.query(
      `INSERT INTO ${schema}.parked_events (consumer, position, ordering_key, attempts, error)
       SELECT consumer, (SELECT position FROM ${schema}.events WHERE id = event), ordering_key, attempts, error
       FROM json_array_elements($1) line,
         json_to_record(line -> 'row') AS (consumer text, event uuid, ordering_key text, attempts int, error text)
       WHERE consumer = ANY($2) AND starts_with(ordering_key, $3)`,
      [`[${lines.join()}]`, consumers, tenantKey(tenant)],
    );
  }
}
