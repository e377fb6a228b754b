import { createHash } from 'node:crypto';
import { type DataSource, type EntityMetadata, type QueryRunner, Table } from 'typeorm';
import { type Database, quote } from '../../database/database.js';
import {
  bindTable,
  buildMetadata,
  type EntityDefinition,
  keepColumnNames,
  viewOf,
} from '../../database/internals/entity-view.js';
import type { Transaction } from '../../database/transaction.js';
import { type PersonalColumns, personalColumnsOf } from './personal-columns.js';
import type { DocumentCollection } from '../documents/document-collection.js';
import { pathOf } from '../rows/table-mapping.js';
import { prepareForTenants, TENANT_MARKS, tenantColumnOf } from '../rows/tenant-column.js';
import type { ProjectionTarget } from './projection-context.js';

/** With its version and suffixes, a name must fit PostgreSQL's 63 bytes. */
const MAX_NAME_BYTES = 44;
const SUFFIXES: Record<ProjectionTarget, string> = { live: '', rebuild: '_new', verify: '_check' };

interface Declared {
  readonly version: number;
  readonly entities: readonly EntityDefinition[];
  readonly documents: readonly DocumentCollection[];
}

/** One set of a projector's tables: the live ones, or a copy beside them. */
export class ProjectorTables {
  readonly personal: PersonalColumns[];

  private constructor(
    readonly database: Database,
    private readonly declared: Declared,
    private readonly target: ProjectionTarget,
    readonly metadatas: readonly EntityMetadata[],
    /** Resolves the projector's entities to these tables. */
    readonly view: DataSource,
  ) {
    this.personal = metadatas.flatMap(personalColumnsOf);
  }

  /** Binding the live tables changes the DataSource itself, so that ordinary repositories find them. */
  static async bind(
    database: Database,
    declared: Declared,
    target: ProjectionTarget,
  ): Promise<ProjectorTables> {
    const { dataSource } = database;
    const metadatas = await buildMetadata(dataSource, declared.entities);
    if (metadatas.length !== declared.entities.length) {
      throw new Error("A projector's entities must be plain @Entity classes, each listed once.");
    }
    for (const metadata of metadatas) {
      checkEntity(metadata);
      const holdsDocuments = declared.documents.some(
        ({ entity }) => entity.options.name === metadata.name,
      );
      if (!holdsDocuments) prepareForTenants(metadata, database.options.tenancy.isOn);
      const schema = metadata.tableMetadataArgs.schema ?? database.options.schema;
      bindTable(metadata, schema, `${metadata.tableName}_v${declared.version}${SUFFIXES[target]}`);
    }
    const view = viewOf(dataSource, metadatas);
    for (const { entity } of declared.documents) keepColumnNames(view.getMetadata(entity));
    if (target !== 'live') return new ProjectorTables(database, declared, target, metadatas, view);
    const { entityMetadatas, entityMetadatasMap } = view;
    Object.assign(dataSource, { entityMetadatas, entityMetadatasMap });
    return new ProjectorTables(database, declared, target, metadatas, dataSource);
  }

  get paths(): string[] {
    return this.metadatas.map(pathOf);
  }

  async create(tx: Transaction): Promise<void> {
    const runner = this.database.managerOn(tx).queryRunner as QueryRunner;
    for (const metadata of this.metadatas) {
      const table = this.tableOf(metadata);
      await this.nameEnums(tx, metadata, table);
      await runner.createTable(table, false, false, true);
      for (const [number, field] of this.indexedFieldsOf(metadata).entries()) {
        await tx.script(
          `CREATE INDEX ${quote(`${metadata.tableName}_d${number}`)} ON ${pathOf(metadata)} ((body -> '${field}'), id)`,
        );
      }
    }
    for (const { path, mark } of this.tenantColumns) {
      await tx.script(`COMMENT ON COLUMN ${path} IS '${mark}'`);
    }
  }

  /** The column of each table that tells whose a row is. */
  get tenantColumns(): { path: string; mark: string }[] {
    if (!this.database.options.tenancy.isOn) return [];
    return this.metadatas.flatMap((metadata) => {
      const documents = this.documentsIn(metadata);
      const column =
        documents && !documents.isShared ? 'id' : tenantColumnOf(metadata)?.databaseName;
      const mark = documents ? TENANT_MARKS.key : TENANT_MARKS.name;
      return column === undefined ? [] : { path: `${pathOf(metadata)}.${quote(column)}`, mark };
    });
  }

  /** The indexed fields of a table of documents. */
  indexedFieldsOf(metadata: EntityMetadata): readonly string[] {
    return this.documentsIn(metadata)?.indexes ?? [];
  }

  /** Puts these tables, and the names of their indexes, in the place of the live ones. */
  async replace(tx: Transaction, live: ProjectorTables): Promise<void> {
    if (this.metadatas.length === 0) return;
    await dropTables(tx, live.paths);
    const statements: string[] = [];
    for (const metadata of this.metadatas) {
      const liveName = this.liveNameOf(metadata);
      const indexes = await tx.query<{ path: string; name: string }>(
        `SELECT indexrelid::regclass::text AS path, relname AS name
         FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
         WHERE indrelid = $1::regclass AND starts_with(relname, $2)`,
        [pathOf(metadata), metadata.tableName],
      );
      for (const { path, name } of indexes) {
        const renamed = liveName + name.slice(metadata.tableName.length);
        statements.push(`ALTER INDEX ${path} RENAME TO ${quote(renamed)}`);
      }
      statements.push(`ALTER TABLE ${pathOf(metadata)} RENAME TO ${quote(liveName)}`);
    }
    await tx.script(statements.join('; '));
  }

  private documentsIn(metadata: EntityMetadata): DocumentCollection | undefined {
    return this.declared.documents.find(({ entity }) => this.view.getMetadata(entity) === metadata);
  }

  private liveNameOf({ tableName }: EntityMetadata): string {
    return tableName.slice(0, tableName.length - SUFFIXES[this.target].length);
  }

  /**
   * A copy shares the live table's enum types, which keeps other processes' prepared statements valid
   * across the swap. Labels that have changed need a type of their own.
   */
  private async nameEnums(tx: Transaction, metadata: EntityMetadata, table: Table): Promise<void> {
    for (const [index, column] of table.columns.entries()) {
      if (!column.enum) continue;
      const name = (suffix: string | number): string => `${this.liveNameOf(metadata)}_e${suffix}`;
      const found = await tx.query<{ label: string }>(
        'SELECT enumlabel AS label FROM pg_enum WHERE enumtypid = to_regtype($1) ORDER BY enumsortorder',
        [`${quote(metadata.schema as string)}.${quote(name(index))}`],
      );
      const labels = JSON.stringify(column.enum);
      const fits = found.length === 0 || JSON.stringify(found.map(({ label }) => label)) === labels;
      const digest = createHash('sha256').update(labels).digest('hex').slice(0, 8);
      column.enumName = name(fits ? index : digest);
    }
  }

  /** Index names are unique in a schema, so each set of tables derives its own. */
  private tableOf(metadata: EntityMetadata): Table {
    const table = Table.create(metadata, this.view.driver);
    const { tableName } = metadata;
    table.name = metadata.tablePath;
    for (const column of table.columns) {
      if (column.isPrimary) column.primaryKeyConstraintName = `${tableName}_pk`;
      column.isUnique = false;
    }
    [...table.indices, ...table.uniques, ...table.exclusions].forEach((index, number) => {
      index.name = `${tableName}_i${number}`;
    });
    return table;
  }
}

function checkEntity(metadata: EntityMetadata): void {
  const refuse = (what: string): never => {
    throw new Error(`The read model ${metadata.name} ${what}.`);
  };
  if (Buffer.byteLength(metadata.tableName) > MAX_NAME_BYTES) {
    refuse(`needs a table name of at most ${MAX_NAME_BYTES} bytes`);
  }
  if (metadata.primaryColumns.length === 0) refuse('needs a primary key');
  if (metadata.relations.length > 0)
    refuse('cannot have relations: keep the ids, and join on them');
  const generated = metadata.columns.find(
    (column) =>
      column.isGenerated || column.generatedType || column.isCreateDate || column.isUpdateDate,
  );
  if (generated) {
    refuse(`cannot have the generated column "${generated.propertyPath}": set it from the event`);
  }
}

/** Drops tables, and the enum types that no other table uses. */
export async function dropTables(tx: Transaction, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  const enums = await tx.query<{ name: string }>(
    `WITH used AS (
       SELECT enumtypid, attrelid::regclass = ANY(ARRAY(SELECT to_regclass(unnest($1::text[])))) AS dropped
       FROM pg_enum JOIN pg_type ON pg_type.oid = enumtypid
       JOIN pg_attribute ON atttypid IN (enumtypid, typarray) AND NOT attisdropped
       JOIN pg_class ON pg_class.oid = attrelid AND relkind <> 'i')
     SELECT enumtypid::regtype::text AS name FROM used GROUP BY enumtypid HAVING every(dropped)`,
    [paths],
  );
  const dropTypes = enums.map(({ name }) => `; DROP TYPE ${name}`).join('');
  await tx.script(`DROP TABLE IF EXISTS ${paths.join(', ')}${dropTypes}`);
}
