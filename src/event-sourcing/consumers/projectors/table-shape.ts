import type { EntityMetadata } from 'typeorm';
import type { Database } from '../../database/database.js';
import type { ColumnCodec } from '../rows/column-codec.js';
import { pathOf, TableMapping } from '../rows/table-mapping.js';

interface StoredColumn {
  readonly name: string;
  /** As PostgreSQL prints it, such as `character varying(20)[]`. */
  readonly type: string;
  readonly labels: string[] | null;
  readonly collation: string | null;
  readonly isNullable: boolean;
  readonly hasDefault: boolean;
  readonly isConstrained: boolean;
}

interface StoredIndex {
  readonly name: string;
  readonly columns: string[];
  readonly isUnique: boolean;
  readonly isPrimary: boolean;
  readonly expression: string | null;
}

/** A table as the catalog describes it. It has no columns if it does not exist. */
export interface TableShape {
  readonly columns: readonly StoredColumn[];
  readonly indexes: readonly StoredIndex[];
  /** The number of its checks and exclusions. */
  readonly rules: number;
}

/** One way in which a table is not what its entity would make. */
export interface Difference {
  readonly what: string;
  /** Whether no row can be read or written because of it. */
  readonly isFatal?: boolean;
}

// A column is constrained if a unique index, an exclusion, a check, a foreign key or a trigger may
// look at it. `setUp` may have added any of them, so the entity cannot tell.
const SHAPES = `
  SELECT
    (SELECT coalesce(json_agg(json_build_object(
       'name', attname,
       'type', format_type(atttypid, atttypmod),
       'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum
                  WHERE enumtypid IN (atttypid, typelem)),
       'collation', (SELECT collname FROM pg_collation c WHERE c.oid = attcollation),
       'isNullable', NOT attnotnull,
       'hasDefault', atthasdef OR attidentity <> '',
       'isConstrained',
         EXISTS (SELECT FROM pg_trigger WHERE tgrelid = attrelid)
         OR EXISTS (SELECT FROM pg_attribute g WHERE g.attrelid = a.attrelid AND g.attgenerated <> '')
         OR EXISTS (SELECT FROM pg_constraint
                    WHERE conrelid = attrelid AND contype = 'c' AND attnum = ANY(conkey))
         OR EXISTS (SELECT FROM pg_index
                    WHERE indrelid = attrelid AND (indisunique OR indisexclusion) AND NOT indisprimary
                    AND (attnum = ANY(indkey) OR EXISTS (
                      SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass
                      AND objid = indexrelid AND refobjid = attrelid AND refobjsubid = attnum)))
     )), '[]')
     FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid
     WHERE attrelid = to_regclass(path) AND attnum > 0 AND NOT attisdropped) AS columns,
    (SELECT coalesce(json_agg(json_build_object(
       'name', (SELECT relname FROM pg_class WHERE oid = indexrelid),
       'columns', ARRAY(SELECT attname FROM pg_attribute
                        WHERE attrelid = indrelid AND attnum = ANY(indkey)),
       'isUnique', indisunique,
       'isPrimary', indisprimary,
       'expression', pg_get_expr(indexprs, indrelid)
     )), '[]') FROM pg_index WHERE indrelid = to_regclass(path)) AS indexes,
    (SELECT count(*)::int FROM pg_constraint
     WHERE conrelid = to_regclass(path) AND contype IN ('c', 'x')) AS rules
  FROM unnest($1::text[]) WITH ORDINALITY AS given (path, number) ORDER BY number`;

export function shapesOf(
  database: Database,
  metadatas: readonly EntityMetadata[],
): Promise<TableShape[]> {
  return database.query<TableShape>(SHAPES, [metadatas.map(pathOf)]);
}

/** Columns and indexes that only the table has may come from `setUp`, and count only if they are in the way. */
export function columnDifferences(metadata: EntityMetadata, shape: TableShape): Difference[] {
  if (shape.columns.length === 0) return [{ what: 'it does not exist', isFatal: true }];
  const { codecs } = TableMapping.of(metadata);
  const declared = codecs.flatMap((codec): Difference[] => {
    const name = codec.column.databaseName;
    const stored = shape.columns.find((column) => column.name === name);
    if (!stored) return [{ what: `it has no column "${name}"`, isFatal: true }];
    const [has, wanted] = [describeStored(stored, codec), describeDeclared(codec)];
    return has === wanted ? [] : [{ what: `its column "${name}" is ${has}, not ${wanted}` }];
  });
  const inTheWay = shape.columns
    .filter(({ name }) => !metadata.findColumnWithDatabaseName(name))
    .filter(({ isNullable, hasDefault }) => !isNullable && !hasDefault)
    .map(({ name }) => ({ what: `it needs a value for "${name}", which the entity lacks` }));
  return [...declared, ...inTheWay];
}

/** @param fields The indexed fields, if it is a table of documents. */
export function indexDifferences(
  metadata: EntityMetadata,
  { indexes, rules }: TableShape,
  fields: readonly string[],
): Difference[] {
  const listOf = (names: readonly string[]): string => names.toSorted().join(', ');
  const lacks = (
    kind: string,
    columns: EntityMetadata['columns'],
    fits: (index: StoredIndex) => boolean,
  ): string[] => {
    const list = listOf(columns.map(({ databaseName }) => databaseName));
    const isThere = indexes.some((index) => listOf(index.columns) === list && fits(index));
    return isThere ? [] : [`it has no ${kind} on (${list})`];
  };
  const uniqueLists = [...metadata.uniques, ...metadata.indices.filter((one) => one.isUnique)].map(
    ({ columns }) => listOf(columns.map(({ databaseName }) => databaseName)),
  );
  // Its name shows that an entity made it, and not `setUp`.
  const isLeftOver = ({ name, isUnique, columns }: StoredIndex): boolean =>
    isUnique &&
    name.replace(/_i\d+$/, '') === metadata.tableName &&
    !uniqueLists.includes(listOf(columns));
  return [
    ...indexes.filter(isLeftOver).map(({ columns }) => `it keeps (${listOf(columns)}) unique`),
    ...lacks('primary key', metadata.primaryColumns, ({ isPrimary }) => isPrimary),
    ...metadata.uniques.flatMap(({ columns }) =>
      lacks('unique constraint', columns, ({ isUnique }) => isUnique),
    ),
    ...metadata.indices
      .filter(({ synchronize }) => synchronize)
      .flatMap(({ columns, isUnique }) =>
        lacks(`${isUnique ? '' : 'non-'}unique index`, columns, (one) => one.isUnique === isUnique),
      ),
    ...fields
      .filter((field) => !indexes.some(({ expression }) => expression?.includes(`'${field}'`)))
      .map((field) => `it has no index on the field "${field}"`),
    ...(rules < metadata.checks.length + metadata.exclusions.length
      ? ['it lacks a @Check or an @Exclusion']
      : []),
  ].map((what) => ({ what }));
}

function describe(type: string, collation: string | null | undefined, nullable: boolean): string {
  const collate = collation && collation !== 'default' ? ` COLLATE "${collation}"` : '';
  return `${type}${collate}${nullable ? '' : ' NOT NULL'}`;
}

function describeStored(stored: StoredColumn, { isSpatial }: ColumnCodec): string {
  // The type of an extension that is not on the search path is printed with its schema.
  const [, name = '', size = '', zone = '', array = ''] =
    /^(?:.*\.)?(.*?)(\(.*\))?( with.*zone)?(\[\])?$/.exec(stored.type) ?? [];
  const type = stored.labels ? enumOf(stored.labels) : name + zone + (isSpatial ? '' : size);
  return describe(type + array, stored.collation, stored.isNullable);
}

function describeDeclared({ column, type, isSpatial }: ColumnCodec): string {
  const { length, precision, scale, isArray } = column;
  let size = length || (type === 'character' || type === 'bit' ? '1' : '');
  if (typeof precision === 'number') {
    size ||= type === 'numeric' ? `${precision},${scale ?? 0}` : String(precision);
  }
  const sized = size && !isSpatial ? `${type}(${size})` : type;
  const name = type === 'enum' ? enumOf(column.enum ?? []) : sized;
  return describe(name + (isArray ? '[]' : ''), column.collation, column.isNullable);
}

function enumOf(labels: readonly (string | number)[]): string {
  return `enum (${labels.join(', ')})`;
}
