import type { EntityMetadata } from 'typeorm';
import { type PersonalDeclaration, personalOf } from '../../events/personal.decorator.js';
import type { ColumnCodec } from '../rows/column-codec.js';
import { pathOf, TableMapping } from '../rows/table-mapping.js';
import { tenantColumnOf } from '../rows/tenant-column.js';

/**
 * What an erasure does to one table. For a read model it is kept with the projector's checkpoint, so
 * that a release which has no code for the table can still do it.
 */
export interface PersonalColumns {
  /** A quoted path. */
  readonly table: string;
  readonly kind: string;
  readonly idColumn: string;
  readonly tenantColumn?: string;
  /** Whether the id column has a transformer. Release 0.1.0 does not say. */
  readonly transformed?: boolean;
  /** By column, as `json_populate_record` takes them. */
  readonly fallbacks: Readonly<Record<string, string | number | boolean | object | null>>;
}

/** What `@Personal` says on an entity, and on the classes that it embeds. */
export function personalColumnsOf(metadata: EntityMetadata): PersonalColumns[] {
  return [
    ...personalOf(metadata.target).map((declared) => columnsOf(metadata, declared, '')),
    ...metadata.allEmbeddeds.flatMap(({ type, propertyPath }) =>
      personalOf(type).map((declared) => columnsOf(metadata, declared, `${propertyPath}.`)),
    ),
  ];
}

function columnsOf(
  metadata: EntityMetadata,
  { kind, idField, fallbacks }: PersonalDeclaration,
  prefix: string,
): PersonalColumns {
  const refuse = (path: string, what: string): never => {
    throw new Error(`@Personal on the entity ${metadata.name} names "${path}", ${what}.`);
  };
  const codecOf = (path: string): ColumnCodec =>
    TableMapping.of(metadata).codecs.find(({ column }) => column.propertyPath === path) ??
    refuse(path, 'which is no column. Mark it with @Column, or leave it out');
  const entriesOf = (path: string, fallback: unknown): [string, string | object | null][] => {
    if (metadata.findEmbeddedWithPropertyPath(path) && fallback) {
      return Object.entries(fallback).flatMap(([name, inner]) =>
        entriesOf(`${path}.${name}`, inner),
      );
    }
    const codec = codecOf(path);
    const { databaseName, isPrimary, isNullable, isArray } = codec.column;
    if (isPrimary) refuse(path, 'a key, which an erasure cannot overwrite. Key the rows by an id');
    const text = codec.textOf(fallback) ?? null;
    if (text === null && !isNullable) {
      refuse(path, 'which cannot be null. Give it another fallback, or make it nullable');
    }
    const isJson = text !== null && codec.isJson && !isArray;
    return [[databaseName, isJson ? (JSON.parse(text) as object) : text]];
  };
  const { column } = codecOf(prefix + idField);
  const entries = Object.entries(fallbacks).flatMap(([name, one]) => entriesOf(prefix + name, one));
  return {
    table: pathOf(metadata),
    kind,
    idColumn: column.databaseName,
    tenantColumn: tenantColumnOf(metadata)?.databaseName,
    transformed: Boolean(column.transformer),
    fallbacks: Object.fromEntries(entries),
  };
}
