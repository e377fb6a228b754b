import {
  type DataSource,
  type EntityMetadata,
  type EntityTarget,
  type ObjectLiteral,
  type QueryRunner,
  SelectQueryBuilder,
} from 'typeorm';

/**
 * The same DataSource and pool, for reading only. Wherever a query names the table of an entity,
 * also in a join or a subquery, it sees only the rows that meet `conditionOf` that entity. A
 * condition in WHERE would not do, since `where()` and `orWhere()` can undo it.
 */
export function filteredView(
  dataSource: DataSource,
  conditionOf: (entity: EntityMetadata) => string | undefined,
  refuseWrite: () => never,
): DataSource {
  class FilteredBuilder extends SelectQueryBuilder<ObjectLiteral> {
    override insert = refuseWrite;
    override update = refuseWrite;
    override delete = refuseWrite;
    override softDelete = refuseWrite;
    override restore = refuseWrite;

    protected override getTableName(tablePath: string): string {
      const table = super.getTableName(tablePath);
      const entity = dataSource.entityMetadatas.find((one) => one.tablePath === tablePath);
      const condition = entity && conditionOf(entity);
      return condition ? `(SELECT * FROM ${table} WHERE ${condition})` : table;
    }
  }

  const view = Object.create(dataSource) as DataSource;
  const createQueryBuilder = (first?: unknown, alias?: string, runner?: QueryRunner): unknown =>
    alias
      ? new FilteredBuilder(view, runner)
          .select(alias)
          .from(view.getMetadata(first as EntityTarget<ObjectLiteral>).target, alias)
      : new FilteredBuilder(view, first as QueryRunner | undefined);
  return Object.assign(view, { createQueryBuilder, manager: view.createEntityManager() });
}
