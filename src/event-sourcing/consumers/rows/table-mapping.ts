import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import { quote } from '../../database/database.js';
import { internalContext } from '../../kernel/message-context.js';
import { ColumnCodec } from './column-codec.js';
import { TableStatements, type Texts } from './table-statements.js';
import { tenantColumnOf } from './tenant-column.js';

export function pathOf(metadata: EntityMetadata): string {
  const table = quote(metadata.tableName);
  return metadata.schema ? `${quote(metadata.schema)}.${table}` : table;
}

/** A primary key, as it travels to the database. */
export interface Key {
  /** By the index of their column. */
  readonly texts: Texts;
  readonly identity: string;
  /** Whether all exact keys that the table holds as equal to it have its identity. */
  readonly isExact: boolean;
}

/** A row that `put` has made, with the texts of the columns that it left out. */
export interface NewRow {
  readonly row: ObjectLiteral;
  readonly omitted?: Texts;
}

/** How the rows of one entity relate to its table. */
export class TableMapping {
  private static readonly known = new WeakMap<EntityMetadata, TableMapping>();

  readonly codecs: readonly ColumnCodec[];
  /** The indexes of the primary key's columns. */
  readonly keyIndexes: readonly number[];
  /** The index of a `@VersionColumn`, or -1. */
  readonly versionIndex: number;
  /** The index of a `@TenantColumn`, or -1. */
  readonly tenantIndex: number;
  statements: TableStatements;
  /** Whether the table is known to have the entity's types. */
  matchesTable = false;
  /** By column, whether a constraint or a trigger watches it. Until that is known, all count. */
  constrained: readonly boolean[];

  private constructor(readonly metadata: EntityMetadata) {
    const columns = metadata.columns.filter((column) => !column.isVirtualProperty);
    this.codecs = columns.map((column) => new ColumnCodec(column));
    this.keyIndexes = columns.flatMap((column, index) => (column.isPrimary ? index : []));
    this.versionIndex = columns.findIndex((column) => column.isVersion);
    this.tenantIndex = columns.indexOf(tenantColumnOf(metadata) as (typeof columns)[number]);
    this.statements = new TableStatements(pathOf(metadata), this.codecs, false);
    this.constrained = columns.map(() => true);
  }

  static of(metadata: EntityMetadata): TableMapping {
    const mapping = this.known.get(metadata) ?? new TableMapping(metadata);
    this.known.set(metadata, mapping);
    return mapping;
  }

  /** Takes note of a projector's table. `constrained` names its columns, if it has the entity's. */
  describeTable(constrained: ReadonlySet<string> | undefined): void {
    this.statements = new TableStatements(pathOf(this.metadata), this.codecs, true);
    this.matchesTable = constrained !== undefined;
    this.constrained = this.codecs.map(
      ({ column }) => constrained?.has(column.databaseName) ?? true,
    );
  }

  codecAt(index: number): ColumnCodec {
    return this.codecs[index] as ColumnCodec;
  }

  /** From a row, an object with its key fields, or the key's one value. */
  keyOf(given: unknown): Key {
    const isRow = typeof given === 'object' && given !== null;
    const texts = new Array<string>(this.codecs.length);
    const ownParts = this.keyIndexes.length - (this.tenantIndex < 0 ? 0 : 1);
    for (const index of this.keyIndexes) {
      const codec = this.codecAt(index);
      const { propertyName, propertyPath } = codec.column;
      const bare = ownParts === 1 && !(isRow && propertyName in given);
      const field = isRow ? codec.get(given) : undefined;
      const value =
        index === this.tenantIndex ? this.tenantFor(field) : (field ?? (bare ? given : undefined));
      const text = value === undefined || value === null ? null : codec.textOf(value);
      if (text === undefined || text === null) {
        throw new TypeError(`A key of ${this.metadata.name} needs "${propertyPath}".`);
      }
      texts[index] = text;
    }
    return this.keyFrom(texts);
  }

  /** The current tenant. A key or a row may name it, but no other. */
  private tenantFor(named: unknown): string {
    const { tenant } = internalContext();
    const { name } = this.metadata;
    if (typeof tenant !== 'string') {
      throw new Error(
        `The rows of ${name} need a tenant. Outside an @On method, name one with runInContext().`,
      );
    }
    if (named === undefined || named === null || named === tenant) return tenant;
    throw new Error(`An event of one tenant cannot reach another tenant's row of ${name}.`);
  }

  keyFrom(texts: Texts): Key {
    let identity: string | undefined;
    let isExact = true;
    for (const index of this.keyIndexes) {
      const { form } = this.codecAt(index);
      const text = texts[index] as string;
      const stored = form.identifies ? form.of(text) : undefined;
      isExact &&= stored !== undefined;
      identity = identity === undefined ? (stored ?? text) : `${identity}\0${stored ?? text}`;
    }
    return { texts, identity: identity ?? '', isExact };
  }

  /** Whether the key is too long for any row to have it. */
  rulesOut({ texts, isExact }: Key): boolean {
    return (
      !isExact &&
      this.keyIndexes.some((index) => this.codecAt(index).isTooLong(texts[index] as string))
    );
  }

  describeKey({ texts }: Key): string {
    const fields = this.keyIndexes.map((index) => [
      this.codecAt(index).column.databaseName,
      texts[index],
    ]);
    return JSON.stringify(Object.fromEntries(fields));
  }

  /** A new instance of the entity. What `fields` leaves out gets its default, as it would read back. */
  create(fields: ObjectLiteral): NewRow {
    const row = this.metadata.create() as ObjectLiteral;
    let omitted: Texts[number][] | undefined;
    this.codecs.forEach((codec, index) => {
      const given = codec.get(fields);
      const value = index === this.tenantIndex ? this.tenantFor(given) : given;
      if (value !== undefined) codec.set(row, value);
      else if (codec.get(row) === undefined) {
        const text = codec.omittedText();
        (omitted ??= [])[index] = text;
        codec.set(row, codec.omittedValue(text));
      }
    });
    return { row, omitted };
  }

  /** Gives a row these values, in embedded objects of its own: it may have been given an event's. */
  assign(row: ObjectLiteral, values: readonly unknown[]): void {
    for (const { propertyName } of this.metadata.embeddeds) row[propertyName] = undefined;
    for (let index = 0; index < values.length; index++) this.codecAt(index).set(row, values[index]);
  }
}
