import {
  type DataSource,
  type EntityMetadata,
  EntitySchema,
  getMetadataArgsStorage,
  type MigrationInterface,
  type QueryRunner,
} from 'typeorm';
import { ConnectionMetadataBuilder } from 'typeorm/connection/ConnectionMetadataBuilder.js';

/** A TypeORM entity class or schema. */
export type EntityDefinition<Row = object> = (new (...args: never[]) => Row) | EntitySchema<Row>;

/** Fresh metadata for entities, shared with no DataSource, so that it can be bound to any table. */
export function buildMetadata(
  dataSource: DataSource,
  entities: readonly EntityDefinition[],
): Promise<EntityMetadata[]> {
  return new ConnectionMetadataBuilder(dataSource).buildEntityMetadatas([...entities]);
}

/** Points an entity at a table that the toolkit creates, and hides it from TypeORM's schema sync. */
export function bindTable(metadata: EntityMetadata, schema: string, table: string): void {
  Object.assign(metadata, {
    schema,
    tableName: table,
    tablePath: metadata.connection.driver.buildTableName(table, schema),
    synchronize: false,
  });
}

/** Has every DataSource that is initialised from now on leave the entity's table to the toolkit. */
export function excludeFromSchemaSync(entity: EntityDefinition): void {
  const declared =
    entity instanceof EntitySchema
      ? [entity.options]
      : getMetadataArgsStorage().filterTables(entity);
  for (const table of declared) table.synchronize = false;
}

/** The toolkit's SQL names its own columns, so the application's naming strategy must not rename them. */
export function keepColumnNames({ columns }: EntityMetadata): void {
  for (const column of columns)
    column.databaseName = column.givenDatabaseName ?? column.propertyName;
}

/** The same DataSource and pool, but with these entities added or replaced. */
export function viewOf(dataSource: DataSource, entities: readonly EntityMetadata[]): DataSource {
  const map = new Map(dataSource.entityMetadatasMap);
  for (const metadata of entities) map.set(metadata.target, metadata);
  const view = Object.create(dataSource) as DataSource;
  return Object.assign(view, {
    entityMetadatas: [...map.values()],
    entityMetadatasMap: map,
    manager: view.createEntityManager(),
  });
}

/** The same connection, with an EntityManager that resolves entities through `view`. */
export function runnerOn(runner: QueryRunner, view: DataSource): QueryRunner {
  const derived = Object.create(runner) as QueryRunner;
  // TypeORM 0.3 keeps it as `connection`, which in TypeORM 1 only reads `dataSource`.
  Object.defineProperties(derived, { dataSource: { value: view }, connection: { value: view } });
  return Object.assign(derived, { manager: view.createEntityManager(derived) });
}

/** The same DataSource and pool, with other migrations, which it records in a table of `schema`. */
export function viewForMigrations(
  dataSource: DataSource,
  migrations: readonly MigrationInterface[],
  schema: string,
  migrationsTableName: string,
): DataSource {
  const options = { ...dataSource.options, schema };
  return Object.assign(Object.create(dataSource) as DataSource, {
    migrations,
    options: { ...options, migrationsTableName },
    driver: Object.assign(Object.create(dataSource.driver) as object, { options }),
  });
}
