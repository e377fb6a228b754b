import { Injectable } from '@nestjs/common';
import type { DataSource, EntityMetadata, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import { isShared, tenantColumnOf } from '../consumers/rows/tenant-column.js';
import { Database, quote } from '../database/database.js';
import { filteredView } from '../database/internals/filtered-view.js';
import type { Tenancy } from '../kernel/tenancy.js';

const READS = [
  'average',
  'count',
  'countBy',
  'createQueryBuilder',
  'exists',
  'existsBy',
  'find',
  'findAndCount',
  'findAndCountBy',
  'findBy',
  'findOne',
  'findOneBy',
  'findOneByOrFail',
  'findOneOrFail',
  'maximum',
  'minimum',
  'sum',
] as const;

/** The reading half of a TypeORM repository, which sees only the current tenant's rows. */
export type TenantRepository<Row extends ObjectLiteral> = Pick<
  Repository<Row>,
  (typeof READS)[number]
>;

/** Gives query handlers repositories that need no tenant filter. */
@Injectable()
export class TenantRepositories {
  private readonly view: DataSource;

  /** @internal */
  constructor({ dataSource, options }: Database) {
    this.view = filteredView(
      dataSource,
      (entity) => conditionOf(entity, options.tenancy),
      () => {
        throw new Error('A TenantRepository only reads. Change rows in their projector.');
      },
    );
  }

  /** It may be kept: each query looks for the tenant when it runs. */
  of<Row extends ObjectLiteral>(entity: EntityTarget<Row>): TenantRepository<Row> {
    const repository = this.view.manager.getRepository(entity);
    const reads = READS.map((name) => [name, repository[name].bind(repository)]);
    return Object.fromEntries(reads) as TenantRepository<Row>;
  }
}

function conditionOf(entity: EntityMetadata, tenancy: Tenancy): string | undefined {
  const scope = tenancy.scopeOf();
  if (typeof scope !== 'string' || isShared(entity)) return undefined;
  const column = tenantColumnOf(entity);
  if (column) return `${quote(column.databaseName)} = ${literalOf(scope)}`;
  throw new Error(
    `A TenantRepository cannot tell whose the rows of ${entity.name} are. Give it a @TenantColumn(), or mark it @SharedByTenants().`,
  );
}

/** Every character is escaped, so that neither PostgreSQL nor TypeORM, which looks for `:name`, reads any. */
function literalOf(text: string): string {
  const escapes = [...text].map(
    (char) => `\\U${(char.codePointAt(0) as number).toString(16).padStart(8, '0')}`,
  );
  return `E'${escapes.join('')}'`;
}
