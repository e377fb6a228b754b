import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { DataSource, type EntityMetadata } from 'typeorm';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumers/consumer-catalog.js';
import {
  type PersonalColumns,
  personalColumnsOf,
} from '../consumers/projectors/personal-columns.js';
import type { ColumnCodec } from '../consumers/rows/column-codec.js';
import { TableMapping } from '../consumers/rows/table-mapping.js';
import { Database, quote } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import type { Erase } from './erase.js';
import { StoredIds } from './stored-ids.js';

/** A `@Personal` on an entity of this release. */
interface Marked {
  readonly marks: PersonalColumns;
  readonly idCodec: ColumnCodec;
  readonly isReadModel: boolean;
}

const withoutCopy = (table: string): string => table.replace(/_(new|check)"$/, '"');
const withoutVersion = (table: string): string => withoutCopy(table).replace(/_v\d+"$/, '"');

/** Overwrites the personal columns of read models, and of the application's own entities. */
@Injectable()
export class RowErasure {
  private marked: Marked[] = [];

  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly discovery: DiscoveryService,
  ) {}

  /** Call it once the projectors are known. It refuses marks that no erasure could act on. */
  discover(): void {
    const { dataSource } = this.database;
    const readModels = this.catalog.projections.flatMap(({ tables }) => tables.metadatas);
    this.marked = dataSource.entityMetadatas.filter(isTable).flatMap((metadata) =>
      personalColumnsOf(metadata).map((marks) => ({
        marks,
        idCodec: TableMapping.of(metadata).codecs.find(
          ({ column }) => column.databaseName === marks.idColumn,
        ) as ColumnCodec,
        isReadModel: readModels.includes(metadata),
      })),
    );
    const mixed = this.marked.find(({ marks }) => !marks.tenantColumn);
    if (mixed && this.database.options.tenancy.isOn) {
      throw new Error(
        `The table ${mixed.marks.table} has @Personal columns, so one tenant's erasure would reach another's rows. Give its entity a @TenantColumn().`,
      );
    }
    for (const { instance } of this.discovery.getProviders()) {
      if (!(instance instanceof DataSource)) continue;
      const unreached = instance.entityMetadatas.find(
        (one) => !dataSource.hasMetadata(one.target) && personalColumnsOf(one).length > 0,
      );
      if (!unreached) continue;
      throw new Error(
        `@Personal marks ${unreached.name}, an entity of another DataSource, which no erasure reaches. ` +
          'Remove the mark, and clear its rows in a durable handler of your own erasure event.',
      );
    }
  }

  /** Those of every version and copy of a read model, whether or not it runs, and the rest. */
  async tables(tx: Transaction): Promise<PersonalColumns[]> {
    const own = this.marked.filter(({ isReadModel }) => !isReadModel).map(({ marks }) => marks);
    return [...(await this.checkpoints.personalColumns(tx)), ...own];
  }

  async overwrite(
    tx: Transaction,
    marks: PersonalColumns,
    erases: Erase[],
    tenant: string | undefined,
  ): Promise<void> {
    const { table, idColumn, tenantColumn, fallbacks } = marks;
    // A table with no such column was made before the store had tenants.
    if (!tenantColumn && tenant !== this.database.options.tenancy.adopted) return;
    const [ofTenant, tenants] =
      tenantColumn && tenant !== undefined
        ? [`AND ${quote(tenantColumn)} = $3`, [tenant]]
        : ['', []];
    const codec = this.codecFor(marks);
    const id = quote(idColumn);
    const columns = Object.keys(fallbacks).map(quote).join(', ');
    const overwrite = (where: string, ids: unknown): void =>
      tx.send(
        `UPDATE ${table} SET (${columns}) = (SELECT ${columns} FROM json_populate_record(NULL::${table}, $2))
         WHERE (${where}) ${ofTenant}`,
        [ids, JSON.stringify(fallbacks), ...tenants],
      );
    const ids = await new StoredIds(this.database.managerOn(tx), marks, codec).of(erases);
    if (ids.length === 0) return;
    if (codec?.isJson) return overwrite(`${id} #>> '{}' = ANY($1) OR ${id}::text = ANY($1)`, ids);
    // The column's own type reads and compares the ids, so their spelling does not matter.
    overwrite(
      `${id} = ANY(ARRAY(SELECT ${id} FROM json_populate_recordset(NULL::${table}, $1)))`,
      JSON.stringify(ids.map((text) => ({ [idColumn]: text }))),
    );
  }

  /** Another version's id column is taken to have this release's transformer, unless it had none. */
  private codecFor({
    table,
    kind,
    idColumn,
    transformed,
  }: PersonalColumns): ColumnCodec | undefined {
    const alike = this.marked.filter(
      ({ marks }) =>
        marks.kind === kind &&
        marks.idColumn === idColumn &&
        marks.transformed === (transformed ?? marks.transformed),
    );
    const found =
      alike.find(({ marks }) => marks.table === withoutCopy(table)) ??
      alike.find(({ marks }) => withoutVersion(marks.table) === withoutVersion(table));
    if (found || !transformed) return found?.idCodec;
    throw new Error(
      `Nothing was erased: the ids in ${table} went through a transformer that this release does not have. ` +
        'Erase from a release that has its projector, or drop the table with "consumers remove".',
    );
  }
}

function isTable({ tableType }: EntityMetadata): boolean {
  return tableType !== 'view';
}
