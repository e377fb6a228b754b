import { type EntityMetadata, PrimaryColumn } from 'typeorm';

type Column = EntityMetadata['columns'][number];

const TENANT_PROPERTY = Symbol('rollbook.tenant-column');
const SHARED = Symbol('rollbook.shared-by-tenants');

/**
 * The comments on a read model's column that holds a tenant's name, or a `tenantKey`. By them the
 * removal of a tenant finds its rows, also in the tables of another release.
 */
export const TENANT_MARKS = { name: 'rollbook: tenant', key: 'rollbook: tenant and key' } as const;

/**
 * Makes an entity's property the tenant of its row: a text column of that name, and part of the
 * key. `rows()` fills it, and every unique index of a read model includes it.
 */
export function TenantColumn(): (prototype: object, property: string) => void {
  return (prototype, property) => {
    const { constructor } = prototype;
    if (Reflect.hasOwnMetadata(TENANT_PROPERTY, constructor)) {
      throw new Error(`${constructor.name} has more than one @TenantColumn(). Keep one.`);
    }
    Reflect.defineMetadata(TENANT_PROPERTY, property, constructor);
    PrimaryColumn('text', { name: property })(prototype, property);
  };
}

/** Declares that the rows of a read model belong to no tenant, so that all tenants' events change them. */
export function SharedByTenants(): (
  entityClass: abstract new (...args: never[]) => object,
) => void {
  return (entityClass) => Reflect.defineMetadata(SHARED, true, entityClass);
}

function markOf(key: symbol, { target }: EntityMetadata): unknown {
  return typeof target === 'function' ? Reflect.getMetadata(key, target) : undefined;
}

export function tenantColumnOf(metadata: EntityMetadata): Column | undefined {
  const property = markOf(TENANT_PROPERTY, metadata);
  return metadata.columns.find(({ propertyPath }) => propertyPath === property);
}

export function isShared(metadata: EntityMetadata): boolean {
  return markOf(SHARED, metadata) === true;
}

/** Refuses a read model that would mix tenants, and puts the tenant first in each of its keys. */
export function prepareForTenants(metadata: EntityMetadata, hasTenancy: boolean): void {
  const refuse = (what: string): never => {
    throw new Error(`The read model ${metadata.name} ${what}.`);
  };
  const tenant = tenantColumnOf(metadata);
  if (!tenant) {
    if (!hasTenancy || isShared(metadata)) return;
    return refuse(
      'would mix the rows of all tenants. Give it a @TenantColumn() property, or mark the class @SharedByTenants()',
    );
  }
  if (!hasTenancy) refuse('has a @TenantColumn(), which needs the option tenancy: true');
  if (isShared(metadata)) refuse('has both @TenantColumn() and @SharedByTenants(). Keep one');
  if (metadata.exclusions.some(({ expression }) => !expression.includes(tenant.databaseName))) {
    refuse(`has an @Exclusion across tenants. Add "${tenant.databaseName}" WITH = to it`);
  }
  const first = (columns: Column[]): Column[] => [
    tenant,
    ...columns.filter((column) => column !== tenant),
  ];
  metadata.columns = first(metadata.columns);
  metadata.primaryColumns = first(metadata.primaryColumns);
  for (const key of [...metadata.uniques, ...metadata.indices.filter((one) => one.isUnique)]) {
    key.columns = first(key.columns);
  }
}
