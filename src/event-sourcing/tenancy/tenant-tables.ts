import { Injectable } from '@nestjs/common';
import type { EntityMetadata } from 'typeorm';
import { ConsumerCatalog } from '../consumers/consumer-catalog.js';
import { pathOf } from '../consumers/rows/table-mapping.js';
import { tenantColumnOf } from '../consumers/rows/tenant-column.js';
import { Database, quote } from '../database/database.js';
import type { Queryable } from '../database/statements.js';
import type { Transaction } from '../database/transaction.js';
import { endOfTenantKeys, tenantKey } from '../kernel/tenancy.js';
import { invalidExport } from '../store/exports/format.js';

const DELETED_AT_ONCE = 5_000;

/** A table that holds rows of many tenants. */
export interface TenantTable {
  /** In an export. */
  readonly name: string;
  readonly path: string;
  /** The SQL expression that tells whose a row is: a tenant's name or, with `isKey`, a `tenantKey`. */
  readonly owner: string;
  readonly isKey: boolean;
  /** Columns that have a meaning only in the store that they are in. */
  readonly local?: readonly string[];
  readonly order?: string;
}

interface Column {
  readonly name: string;
  readonly sequence: string | null;
}

/** Selects a tenant's rows, with the parameters from `$1` on. */
export function rowsOf({ owner, isKey }: TenantTable, tenant: string): [string, string[]] {
  return isKey
    ? [`${owner} >= $1 AND ${owner} < $2`, [tenantKey(tenant), endOfTenantKeys(tenant)]]
    : [`${owner} = $1`, [tenant]];
}

/** The tables in which a tenant has rows that cannot be made again from its events. */
@Injectable()
export class TenantTables {
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
  ) {}

  /** One of the toolkit's, with a `tenantKey` in a column. */
  keyed(name: string, owner: string): TenantTable {
    return { name, path: `${this.database.schema}.${name}`, owner, isKey: true };
  }

  /** Those that travel as they are, each after the tables that it refers to. */
  travelling(): TenantTable[] {
    return [
      this.keyed('idempotency_keys', 'caller'),
      this.keyed('inbox', 'source'),
      this.keyed('lanes', 'name'),
      this.keyed('lane_refusals', 'lane'),
      {
        ...this.keyed('stored_commands', `context ->> 'tenant'`),
        isKey: false,
        local: ['sequence', 'held_until', 'lease_token', 'offered'],
        order: 'sequence',
      },
      ...this.ofApplication(),
    ];
  }

  async hasRows(db: Queryable, table: TenantTable, tenant: string): Promise<boolean> {
    const [where, values] = rowsOf(table, tenant);
    return (await db.query(`SELECT FROM ${table.path} WHERE ${where} LIMIT 1`, values)).length > 0;
  }

  /** Deletes some of a tenant's rows, and gives whether there may be more. */
  async deleteSome(tx: Transaction, table: TenantTable, tenant: string): Promise<boolean> {
    const [where, values] = rowsOf(table, tenant);
    const deleted = await tx.query(
      `DELETE FROM ${table.path} WHERE ${where} AND ctid = ANY(ARRAY(
         SELECT ctid FROM ${table.path} WHERE ${where} LIMIT ${DELETED_AT_ONCE})) RETURNING 1`,
      values,
    );
    return deleted.length > 0;
  }

  /** A query for the tenant's rows as they travel, with its parameters. */
  async select(tx: Transaction, table: TenantTable, tenant: string): Promise<[string, string[]]> {
    const [where, values] = rowsOf(table, tenant);
    const columns = (await this.columnsOf(tx, table)).map(({ name }) => quote(name));
    const order = table.order ? `ORDER BY ${table.order}` : '';
    return [`SELECT ${columns.join()} FROM ${table.path} WHERE ${where} ${order}`, values];
  }

  /** Stores lines of an export. Columns that it lacks get their defaults. */
  async restore(
    tx: Transaction,
    tenant: string,
    { table: name, fields }: { table: string; fields: readonly string[] },
    lines: readonly string[],
  ): Promise<void> {
    const table = this.travelling().find((one) => one.name === name);
    if (!table) throw invalidExport(`This application has no table "${name}" for tenants' rows.`);
    const columns = (await this.columnsOf(tx, table)).filter((one) => fields.includes(one.name));
    const unknown = fields.find((field) => !columns.some((one) => one.name === field));
    if (unknown !== undefined)
      throw invalidExport(`This store has no column "${name}.${unknown}".`);
    const [where, values] = rowsOf(table, tenant);
    const list = columns.map((one) => quote(one.name)).join();
    // A stored command must not run before its tenant is whole.
    const [heldColumn, held] =
      name === 'stored_commands' ? [', held_until', `, 'infinity'`] : ['', ''];
    const stored = await tx.query(
      `INSERT INTO ${table.path} (${list} ${heldColumn}) OVERRIDING SYSTEM VALUE
       SELECT ${list} ${held} FROM (
         SELECT given.* FROM json_array_elements($${values.length + 1}) WITH ORDINALITY line (fields, place),
           json_populate_record(NULL::${table.path}, line.fields -> 'row') given ORDER BY line.place) given
       WHERE ${where} RETURNING 1`,
      [...values, `[${lines.join()}]`],
    );
    if (stored.length < lines.length)
      throw invalidExport(`A row of "${name}" is another tenant's.`);
    for (const { name: column, sequence } of columns.filter((one) => one.sequence)) {
      await tx.query(
        `SELECT setval($1::text::regclass, greatest(max(${quote(column)}), nextval($1::text::regclass)))
         FROM ${table.path}`,
        [sequence],
      );
    }
  }

  /** The entities with a `@TenantColumn()` that are no read models. */
  private ofApplication(): TenantTable[] {
    const seen = new Set(this.catalog.projections.flatMap(({ tables }) => tables.metadatas));
    const tables = new Map<string, TenantTable>();
    const add = (metadata: EntityMetadata): void => {
      const column = tenantColumnOf(metadata);
      if (!column || metadata.tableType === 'view' || seen.has(metadata)) return;
      seen.add(metadata);
      for (const key of metadata.foreignKeys) add(key.referencedEntityMetadata);
      // The DataSource's own schema may differ from cell to cell.
      const { schema } = metadata.tableMetadataArgs;
      const [name, path] = [
        `entity ${schema ? `${schema}.` : ''}${metadata.tableName}`,
        pathOf(metadata),
      ];
      tables.set(name, { name, path, owner: quote(column.databaseName), isKey: false });
    };
    this.database.dataSource.entityMetadatas.forEach(add);
    return [...tables.values()];
  }

  private async columnsOf(tx: Transaction, { path, local = [] }: TenantTable): Promise<Column[]> {
    return tx.query<Column>(
      `SELECT attname AS name, pg_get_serial_sequence($1, attname) AS sequence FROM pg_attribute
       WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
         AND attname <> ALL($2::name[]) ORDER BY attnum`,
      [path, local],
    );
  }
}
